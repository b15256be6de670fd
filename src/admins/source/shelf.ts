import { join, posix } from "node:path";
import { readInstructions } from "../../text/index.ts";
import { foldName, type Problem, quote, refuse, suggest } from "../../values/index.ts";

function baseOf(name: string): string {
  return foldName(name.replace(/^.*[:\]\\/]/, ""));
}

/** An application's instruction files, found by name whatever the letter case and the subfolder. */
export class Shelf {
  readonly folder: string;
  paths: readonly string[];
  /** Those that another has been seen to include, which need make no sense alone. */
  readonly included = new Set<string>();

  readonly #written = new Set<string>();

  constructor(folder: string, paths: readonly string[]) {
    this.folder = folder;
    this.paths = paths;
  }

  /** For a file that the run has written. */
  add(path: string): void {
    if (!this.paths.includes(path)) this.paths = [...this.paths, path];
  }

  /** For a file that a report of the run is to write. `check` cannot read it, and a later step may delete it. */
  expect(name: string): void {
    this.#written.add(baseOf(name));
  }

  /** With its ending, or with one of these. */
  isWritten(name: string, endings: readonly string[] = []): boolean {
    return ["", ...endings.map((ending) => `.${ending}`)].some((ending) => this.#written.has(baseOf(name) + ending));
  }

  endingIn(ending: string): string[] {
    return this.paths.filter((path) => foldName(path).endsWith(`.${ending}`));
  }

  /**
   * The path of `written`, or of that name with one of the endings. A logical name before it (`SRC:CALC`) means nothing
   * here. Of several, the one beside the file `near` is taken.
   */
  find(written: string, endings: readonly string[], near?: string): string | undefined {
    const name = foldName(
      written
        .replaceAll("\\", "/")
        .replace(/^.*[:\]]|;\d*$/g, "")
        .replace(/^\.?\//, ""),
    ).replace(/\.rmo$/, ".rms");
    const wanted = [
      ...endings.map((ending) => `${name}.${ending}`),
      ...(name.includes(".") || endings.length === 0 ? [name] : []),
    ];
    for (const each of wanted) {
      const whole = this.paths.filter((path) => `/${foldName(path)}`.endsWith(`/${each}`));
      const found =
        whole.length > 0 ? whole : this.paths.filter((path) => foldName(posix.basename(path)) === posix.basename(each));
      const [beside] = found.filter((path) =>
        near ? posix.dirname(path) === posix.dirname(near) : foldName(path) === each,
      );
      if (found.length > 1 && !beside)
        refuse("ambiguous", `${quote(written)} could be ${found.join(" or ")}`, "Give its folder too, or rename one.");
      if (found.length > 0) return beside ?? found[0];
    }
    return undefined;
  }

  need(written: string, what: string, endings: readonly string[], near?: string): string {
    const path = this.find(written, endings, near);
    if (path) return path;
    const known =
      endings.length > 0
        ? endings.flatMap((ending) => this.endingIn(ending)).map((each) => posix.parse(each).name)
        : this.paths;
    return refuse(
      "not-found",
      `there is no ${what} ${quote(written)}`,
      suggest(endings.length > 0 ? posix.parse(written).name : written, known),
    );
  }

  linesOf(path: string, note: (problem: Problem) => void = () => undefined): Promise<string[]> {
    return readInstructions({ path: join(this.folder, path), name: path, isSource: true }, note);
  }
}
