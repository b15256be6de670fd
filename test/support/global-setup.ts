import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findPostgres, startPostgres } from "./postgres.ts";

export default async function setUp({ provide }) {
  const server = findPostgres() && (await startPostgres());
  provide("postgres", server?.url);
  const scratch = mkdtempSync(join(tmpdir(), "dictum-tests-"));
  provide("scratch", scratch);
  return () => {
    rmSync(scratch, { recursive: true });
    return server?.stop();
  };
}
