import { keepPreviousData, useQuery } from "@tanstack/react-query";
import { BookOpen, Printer } from "lucide-react";
import { type FormEvent, memo, type ReactNode, useMemo } from "react";
import { Link, useLocation, useSearchParams } from "wouter";
import {
  type Dictionary,
  type Encounter,
  type GridRow,
  SIGNATURES,
  type Study,
  type Unit,
} from "../../dictionary/index.ts";
import type { JsonValue } from "../../values/index.ts";
import { recordAddress } from "../addresses.ts";
import { Heading } from "../parts/heading.tsx";
import { Empty, Trouble } from "../parts/notices.tsx";
import { dataQuery } from "../queries.ts";
import { DownloadMenu, EXPORT_FORMATS } from "../reports/download-menu.tsx";
import { newFormAddress, pageAddress, studyPath, subjectAddress } from "./addresses.ts";
import { Legend, Mark, markOf, visitLabel, wordsFor } from "./marks.tsx";
import { Signatures } from "./signatures.tsx";

interface Group {
  readonly encounter: Encounter | undefined;
  readonly units: readonly Unit[];
}

/** A page has fewer subjects if each has many forms. */
const CELLS_A_PAGE = 1500;

function StudyHeading({ study }: { study: Study }): ReactNode {
  const tabs = [
    { label: "Subjects", href: pageAddress("study", { study: study.name }) },
    { label: "Tracking", href: pageAddress("tracking", { study: study.name }) },
  ];
  return (
    <Heading title={study.label} note={study.help} tabs={tabs}>
      <a className="button" href={pageAddress("api/codebook", { name: study.name })}>
        <BookOpen />
        Codebook
      </a>
      <a className="button" href={pageAddress("api/codebook", { name: study.name, blank: "true" })}>
        <Printer />
        Blank forms
      </a>
      <DownloadMenu label="Export" path="export" query={{ name: study.name }} formats={EXPORT_FORMATS} />
    </Heading>
  );
}

const SubjectRow = memo(function SubjectRow({
  study,
  groups,
  row: { subject, cells, isLocked },
}: {
  study: Study;
  groups: readonly Group[];
  row: GridRow;
}): ReactNode {
  const byPlace = new Map(cells.map((cell) => [JSON.stringify([cell.encounter, cell.unit]), cell]));
  return (
    <tr>
      <th scope="row">
        <Link href={subjectAddress(study, subject)}>{subject}</Link>
      </th>
      {groups.flatMap(({ encounter, units }) =>
        units.map((unit, at) => {
          const place = JSON.stringify([encounter?.name ?? null, unit.file.name]);
          const [cell, className] = [byPlace.get(place), at === 0 ? "first" : undefined];
          if (!cell) return <td key={place} className={className} />;
          const [name, { length }] = [markOf(cell, isLocked), cell.records];
          const href =
            length === 0
              ? newFormAddress(unit, subject, encounter)
              : length === 1 && cell.most === 1
                ? recordAddress(unit.file, cell.records[0].id)
                : subjectAddress(study, subject);
          const count = cell.most === 1 && length === 1 ? 0 : length;
          const label = `${[subject, encounter?.label, unit.file.label].filter(Boolean).join(", ")}: ${wordsFor(name).toLowerCase()}${count > 0 ? `, with ${count}` : ""}`;
          return (
            <td key={place} className={className}>
              <Link href={href} aria-label={label} title={label}>
                <Mark name={name} count={count} />
              </Link>
            </td>
          );
        }),
      )}
    </tr>
  );
});

export function StudyPage({ study }: { study: Study }): ReactNode {
  const [[parameters], [, navigate]] = [useSearchParams(), useLocation()];
  const [exceptions, after] = [parameters.get("exceptions") ?? undefined, parameters.get("after") ?? undefined];
  const limit = Math.max(
    10,
    Math.min(50, Math.floor(CELLS_A_PAGE / (1 + study.encounters.flatMap(({ expects }) => expects).length))),
  );
  const { data, error, isPlaceholderData } = useQuery({
    ...dataQuery<{ rows: GridRow[]; more: boolean }>(studyPath(study, "subjects"), { exceptions, after, limit }),
    placeholderData: keepPreviousData,
  });
  const groups = useMemo((): Group[] => {
    const others = study.units.filter((unit) =>
      data?.rows.some(({ cells }) => cells.some((cell) => cell.encounter === null && cell.unit === unit.file.name)),
    );
    return [
      ...study.encounters.map((encounter) => ({ encounter, units: encounter.expects.map(({ unit }) => unit) })),
      { encounter: undefined, units: others },
    ].filter(({ units }) => units.length > 0);
  }, [study, data]);
  const { label } = study.units[0].subject;
  const open = (event: FormEvent<HTMLFormElement>): void => {
    event.preventDefault();
    navigate(subjectAddress(study, `${new FormData(event.currentTarget).get("subject")}`.trim()));
  };

  return (
    <>
      <StudyHeading study={study} />
      <form className="toolbar" onSubmit={open}>
        <input name="subject" aria-label={label} placeholder={`${label}, new or old`} autoComplete="off" required />
        <button type="submit">Open</button>
        <label className="beside">
          <input
            type="checkbox"
            checked={exceptions !== undefined}
            onChange={({ target }) =>
              navigate(pageAddress("study", { study: study.name, exceptions: target.checked ? "true" : undefined }))
            }
          />
          Only exceptions
        </label>
      </form>
      <div className="sheet" aria-busy={isPlaceholderData}>
        <Trouble error={error} />
        <table className="inventory">
          <thead>
            <tr>
              <th scope="col" rowSpan={2}>
                {label}
              </th>
              {groups.map(({ encounter, units }) => (
                <th key={encounter?.name ?? ""} scope="colgroup" colSpan={units.length} className="first">
                  {visitLabel(study, encounter)}
                </th>
              ))}
            </tr>
            <tr>
              {groups.flatMap(({ encounter, units }) =>
                units.map(({ file }, at) => (
                  <th key={`${encounter?.name} ${file.name}`} scope="col" className={at === 0 ? "first" : undefined}>
                    {file.label}
                  </th>
                )),
              )}
            </tr>
          </thead>
          <tbody>
            {data?.rows.map((row) => (
              <SubjectRow key={row.subject} study={study} groups={groups} row={row} />
            ))}
          </tbody>
        </table>
        {data?.rows.length === 0 && (
          <Empty>
            {exceptions
              ? "Every subject has just what is expected."
              : "There are no subjects yet. Open one above to start."}
          </Empty>
        )}
      </div>
      <footer className="pager">
        <Legend />
        {after !== undefined && (
          <Link className="button" href={pageAddress("study", { study: study.name, exceptions })}>
            First
          </Link>
        )}
        {data?.more && (
          <Link
            className="button"
            href={pageAddress("study", { study: study.name, exceptions, after: data.rows.at(-1)?.subject })}
          >
            Next
          </Link>
        )}
      </footer>
    </>
  );
}

const COUNTS = {
  subjects: "Subjects",
  planned: "Planned",
  expected: "Expected",
  found: "Found",
  lacking: "Lacking",
  strays: "Strays",
  queries: "Queries",
};

export function TrackingPage({ dictionary, study }: { dictionary: Dictionary; study: Study }): ReactNode {
  const { data, error } = useQuery(dataQuery<{ units: Record<string, JsonValue>[] }>(studyPath(study, "tracking")));
  return (
    <>
      <StudyHeading study={study} />
      <div className="page">
        <Trouble error={error} />
        <div className="card tracking">
          <table>
            <thead>
              <tr>
                <th scope="col">Unit</th>
                {Object.values(COUNTS).map((label) => (
                  <th key={label} scope="col" className="figure">
                    {label}
                  </th>
                ))}
                <th scope="col">Last load (UTC)</th>
                <th scope="col">Last export (UTC)</th>
              </tr>
            </thead>
            <tbody>
              {data?.units.map((row) => (
                <tr key={`${row.unit}`}>
                  <th scope="row">{dictionary.files.get(`${row.unit}`)?.label ?? "All"}</th>
                  {Object.keys(COUNTS).map((name) => (
                    <td key={name} className="figure">
                      {row[name]?.toLocaleString()}
                    </td>
                  ))}
                  <td>{row.last_load}</td>
                  <td>{row.last_export}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
        {dictionary.files.get(SIGNATURES) && (
          <Signatures path={studyPath(study, "signatures")} what="the whole study" />
        )}
      </div>
    </>
  );
}
