import { useMutation } from "@tanstack/react-query";
import { Save } from "lucide-react";
import type { ReactNode, SubmitEvent } from "react";
import { Button, Dialog, DialogTrigger, Popover } from "react-aria-components";
import { useLocation } from "wouter";
import { nameFrom, type ReportDeclaration } from "../../dictionary/index.ts";
import type { ReportEntry } from "../../screens/index.ts";
import { foldName, quote, refuse } from "../../values/index.ts";
import { reportAddress } from "../addresses.ts";
import { call } from "../api.ts";
import { Trouble } from "../parts/notices.tsx";
import { announce } from "../parts/toasts.tsx";
import { type Account, DATA, queries } from "../queries.ts";
import { reportPath, useReports } from "../reports/report-queries.ts";

interface SaveReportProps {
  /** Nothing, while there is nothing to save. */
  readonly query: ReportDeclaration | undefined;
  /** The report that it began as. */
  readonly saved: ReportEntry | undefined;
  readonly account: Account;
}

function SaveForm({ query, saved, account }: SaveReportProps): ReactNode {
  const [[, navigate], { data: reports }] = [useLocation(), useReports()];
  const own = saved?.user === account.name ? saved : undefined;
  const { mutate, error, isPending } = useMutation({
    async mutationFn(form: FormData) {
      const [title, help] = ["title", "help"].map((name) => `${form.get(name)}`.trim());
      const wanted = title === own?.title ? own.name : foldName(nameFrom(title) ?? "");
      if (!wanted) refuse("bad-value", `${quote(title)} cannot be a report's title`, "It needs a letter.");
      const other = reports?.find(
        (each) => each.name === wanted && each.user === account.name && each.name !== own?.name,
      );
      if (other && !confirm(`Replace your report ${other.title}?`)) return;
      const body = { ...query, title, help: help || undefined };
      const { name } = await call<{ name: string }>("PUT", reportPath(wanted), { body });
      await queries.invalidateQueries({ queryKey: [DATA, "reports"] });
      navigate(reportAddress(name));
      announce(`Saved ${title}`);
    },
  });
  const submit = (event: SubmitEvent<HTMLFormElement>): void => {
    event.preventDefault();
    mutate(new FormData(event.currentTarget));
  };
  return (
    <form className="stack" onSubmit={submit}>
      <label>
        Title
        <input name="title" defaultValue={own?.title} required maxLength={100} autoComplete="off" />
      </label>
      <label>
        What it is for (optional)
        <input name="help" defaultValue={own?.help} maxLength={300} autoComplete="off" />
      </label>
      {own && <p className="code">Under another title, it is saved as a copy.</p>}
      <Trouble error={error} />
      <button type="submit" className="primary" disabled={isPending}>
        Save
      </button>
    </form>
  );
}

export function SaveReport(props: SaveReportProps): ReactNode {
  return (
    <DialogTrigger>
      <Button className="primary" isDisabled={!props.query}>
        <Save />
        Save as a report
      </Button>
      <Popover className="popover saving" placement="bottom end">
        <Dialog aria-label="Save as a report">
          <SaveForm {...props} />
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}
