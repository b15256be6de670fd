import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";

/** The path of the first of these programs, by name or by path, that is installed. Without one the suite skips, even in CI. */
export function wants(what, ...names) {
  const paths = names.flatMap((name) => process.env.PATH.split(delimiter).map((folder) => resolve(folder, name)));
  const found = paths.find((path) => existsSync(path));
  if (!found) process.stderr.write(`Skipping the tests that need ${what}, which is not installed.\n`);
  return found;
}

/** As `wants`, but CI fails without it. */
export function needs(what, ...names) {
  const found = wants(what, ...names);
  if (!found && process.env.CI) throw new Error(`CI must install ${what}`);
  return found;
}
