import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link, useSearchParams } from "wouter";
import { type FileDefinition, fieldsOf, KEYING_STATES, type KeyingState } from "../../dictionary/index.ts";
import { recordAddress } from "../addresses.ts";
import { ColumnHeads } from "../parts/column-heads.tsx";
import { Heading } from "../parts/heading.tsx";
import { Empty, Trouble } from "../parts/notices.tsx";
import { dataQuery } from "../queries.ts";
import { keyingPath, pageAddress } from "./addresses.ts";
import { Badge } from "./parts.tsx";

interface Listed {
  readonly id: number;
  readonly key: string;
  readonly status: KeyingState;
  readonly second_by: string | null;
  readonly settled_by: string | null;
}

const A_PAGE = 200;

/** Each record's status, and none of its values. */
export function KeyingPage({ files }: { files: readonly FileDefinition[] }): ReactNode {
  const [parameters, setParameters] = useSearchParams();
  const file = files.find(({ name }) => name === parameters.get("of")) ?? files[0];
  const [status, limit] = [parameters.get("status") ?? "", Number(parameters.get("limit")) || A_PAGE];
  const { data, error } = useQuery(dataQuery<{ records: Listed[] }>(keyingPath(file), { status, limit }));
  const keyLabels = fieldsOf(file.key).map(({ label }) => label);
  const actionOn = ({ id, key, status: state }: Listed): ReactNode => {
    const [label, page] = state === "differs" ? ["Settle", "settle"] : ["Key again", "second"];
    return state === "verified" ? (
      <Link href={recordAddress(file, id)} aria-label={`Open ${key}`}>
        Open
      </Link>
    ) : (
      <Link href={pageAddress(page, { file: file.name, id })} aria-label={`${label} ${key}`}>
        {label}
      </Link>
    );
  };
  return (
    <>
      <Heading title="Double entry" note="A second person keys each form without seeing the first keying">
        <select
          aria-label="File"
          value={file.name}
          onChange={({ target }) => setParameters({ of: target.value, status })}
        >
          {files.map(({ name, label }) => (
            <option key={name} value={name}>
              {label}
            </option>
          ))}
        </select>
        <select
          aria-label="Status"
          value={status}
          onChange={({ target }) => setParameters({ of: file.name, status: target.value })}
        >
          <option value="">Any status</option>
          {KEYING_STATES.map((state) => (
            <option key={state}>{state}</option>
          ))}
        </select>
      </Heading>
      <div className="sheet">
        <Trouble error={error} />
        <table>
          <ColumnHeads
            headings={[keyLabels.join(", ") || "Record", "Status", "Second keying by", "Settled by", "Next"]}
          />
          <tbody>
            {data?.records.map((record) => (
              <tr key={record.id}>
                <td>{record.key}</td>
                <td>
                  <Badge state={record.status} />
                </td>
                <td>{record.second_by}</td>
                <td>{record.settled_by}</td>
                <td>{actionOn(record)}</td>
              </tr>
            ))}
          </tbody>
        </table>
        {data?.records.length === 0 && <Empty>There are no such records.</Empty>}
        {data?.records.length === limit && (
          <Empty>
            <Link href={pageAddress("keying", { of: file.name, status, limit: limit * 4 })} replace>
              Show more
            </Link>
          </Empty>
        )}
      </div>
    </>
  );
}
