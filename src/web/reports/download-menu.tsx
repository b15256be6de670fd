import { useMutation } from "@tanstack/react-query";
import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button, Dialog, DialogTrigger, Popover } from "react-aria-components";
import { type Asking, download } from "../api.ts";
import { Trouble } from "../parts/notices.tsx";

const FORMATS = { pdf: "PDF", xlsx: "Excel workbook", csv: "CSV", html: "Web page", text: "Plain text" };
const EXPORTS = {
  odm: "CDISC ODM",
  r: "R, with CSV files",
  xpt: "SAS transport, version 5",
  xpt8: "SAS transport, version 8",
  redcap: "REDCap data dictionary",
};
const LABELS = { ...FORMATS, ...EXPORTS };

type Format = keyof typeof LABELS;

export const EXPORT_FORMATS = Object.keys(EXPORTS) as Format[];

interface DownloadMenuProps {
  readonly path: string;
  /** Nothing, while there is nothing to download. */
  readonly query: Asking | undefined;
  readonly formats?: readonly Format[];
  readonly label?: string;
}

export function DownloadMenu({
  path,
  query,
  formats = Object.keys(FORMATS) as Format[],
  label = "Download",
}: DownloadMenuProps): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const { mutate, reset, error, isPending } = useMutation({
    mutationFn: (format: Format) => download(path, { ...query, format }),
    onSettled: (_, refusal) => setOpen(refusal !== null),
  });
  const toggle = (opens: boolean): void => {
    if (error) reset();
    setOpen(opens);
  };
  return (
    <DialogTrigger isOpen={isOpen} onOpenChange={toggle}>
      <Button isDisabled={!query}>
        <Download />
        {isPending ? "Preparing…" : label}
      </Button>
      <Popover className="popover formats" placement="bottom end">
        <Dialog aria-label={`${label} as`}>
          {formats.map((format) => (
            <button key={format} type="button" aria-disabled={isPending} onClick={() => isPending || mutate(format)}>
              {LABELS[format]}
            </button>
          ))}
          <Trouble error={error} />
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
}
