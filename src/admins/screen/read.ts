// A file of screens: `.trs`.

import { posix } from "node:path";
import { fieldsOf, labelFor } from "../../dictionary/index.ts";
import type { Drawing } from "../../screens/index.ts";
import { type Branch, branchCalled, type Pane, type ScreenAddress, type ScreenPlan } from "../../sittings/index.ts";
import { DictumError, foldName, Named, quote, refuse, suggest } from "../../values/index.ts";
import { Designations } from "../designations.ts";
import { type Desk, despiteFaults, Faults, fault, OPEN, placedAt } from "../desk.ts";
import { type Line, type Source, wordsOf } from "../source/preprocess.ts";
import { addressOf, branchesWritten, isCalculated, readBranch, type WrittenBranch } from "./branches.ts";
import { BUTTON_KINDS, readBar, readButton } from "./buttons.ts";
import { declareCodeTexts, declareCodeTextsOfProcedure } from "./code-texts.ts";
import { Draft } from "./draft.ts";
import { declareField, FIELD_KEYWORDS, noteUnfilled, readField } from "./fields.ts";
import { programFor, type Repetition, readHeader, readRepetition } from "./header.ts";
import { helpFor } from "./help.ts";
import { readLayout } from "./layout.ts";
import { bare, type Outline, outlinesIn, type PaneOutline, type Statement } from "./outline.ts";
import { declareLink, readAppendix, readIndexFile } from "./paragraphs.ts";
import { readStatement } from "./statements.ts";

const MOST_SUBSCREENS = 14;
const OF_THE_WHOLE = /^(LINK\w*|APPEND|INDEX|STRUCTURE|BAR|MENU)$/;

/** What the screens of one file share. */
interface ScreenFile {
  readonly outlines: readonly Outline[];
  readonly branches: readonly WrittenBranch[][];
  /** By path: its own screens, and those of the files that its branches have led to. */
  readonly reached: Map<string, Named<Outline> | undefined>;
}

/** Of two that have one name, the first. */
function byName(outlines: readonly Outline[]): Named<Outline> {
  const named = new Named<Outline>();
  for (const outline of outlines) if (!named.get(outline.name)) named.add(outline);
  return named;
}

/** Declares every name, and then reads the paragraphs, which may use any. */
function readParagraphs(draft: Draft, { panes }: Outline, { records }: Repetition): void {
  const [main, all] = [panes[0].statements, panes.flatMap(({ statements }) => statements)];
  const each = (statements: readonly Statement[], wanted: RegExp, read: (statement: Statement) => void): void => {
    for (const statement of statements) if (wanted.test(statement.keyword)) draft.at(statement, () => read(statement));
  };
  const links: [Statement, () => void][] = [];
  each(main, /^LINK(GT|GE|LT|LE)?$/, (statement) => links.push([statement, declareLink(draft, statement)]));
  for (const statement of all)
    if (FIELD_KEYWORDS.includes(statement.keyword)) draft.at(statement, () => declareField(draft, statement));
  for (const [statement, finish] of links) draft.at(statement, finish);
  for (const line of [...all, ...all.flatMap(({ body }) => body)])
    draft.at(line, () => declareCodeTexts(draft, line.text.replaceAll("~", " ")));
  draft.at(panes[0].head, () => declareCodeTextsOfProcedure(draft));
  each(main, /^APPEND$/, (statement) => readAppendix(draft, statement, records > 1));
  each(main, /^INDEX$/, (statement) => readIndexFile(draft, statement));
  each(main, /^BAR$/, (statement) => readBar(draft, statement, main));
  each(main, /^STRUCTURE$/, () => draft.passOver("STRUCTURE", "Global fields are matched by name and type."));
}

function readPaneHead(line: Line): Repetition & Pick<Pane, "name" | "keepsRecord"> {
  const [, name, ...words] = wordsOf(bare(line.text).toUpperCase());
  const stranger = words.find((word) => !readRepetition(word) && word !== "RESTORE" && word !== "LOCK");
  if (stranger)
    fault(
      undefined,
      `a SUBSCREEN has no keyword ${quote(stranger)}`,
      "It takes a number of records, RESTORE and LOCK.",
    );
  return { name, keepsRecord: words.includes("LOCK"), ...(readRepetition(words[0]) ?? { records: 1, lines: 1 }) };
}

function readPane(
  draft: Draft,
  { statements, screen, layout }: PaneOutline,
  head: ReturnType<typeof readPaneHead>,
): Pane {
  const isMain = draft.panes.length === 0;
  draft.panes.push({
    title: labelFor(foldName(head.name)),
    fields: [],
    index: new Designations(({ variable }) => variable.name),
    buttons: [],
    pieces: [],
    attached: [],
    single: [],
    headed: [],
  });
  for (const statement of statements) {
    const { keyword } = statement;
    draft.at(statement, () => {
      if (OF_THE_WHOLE.test(keyword))
        return isMain || fault(undefined, `${keyword} belongs to the main screen, above its layout`);
      if (head.records > 1 && /^(REQUIRE|CLF)$/.test(keyword))
        fault(undefined, `${keyword} is only for a screen of one record`);
      return (
        FIELD_KEYWORDS.includes(keyword) ? readField : Object.hasOwn(BUTTON_KINDS, keyword) ? readButton : readStatement
      )(draft, statement);
    });
  }
  const drawing = draft.at(screen, () => {
    if (!/^\s*SCREEN(\s+\d+){0,4}$/i.test(bare(screen.text)))
      fault(undefined, "SCREEN takes only a line, a column, a height and a width");
    return readLayout(draft, draft.pane, layout, head);
  });
  const { title, fields, buttons } = draft.pane;
  const isPlaced = ({ name }: { name: string }): boolean =>
    drawing?.pieces.some((piece) => piece.kind === "button" && piece.name === name) ?? false;
  for (const { name } of buttons.filter((button) => drawing && !isPlaced(button)))
    draft.at(screen, () => draft.passOver(`the button ${name}, which has no place,`));
  return { ...head, title, fields, buttons: buttons.filter(isPlaced), drawing: drawing ?? { pieces: [] } };
}

/** Gives how many of its parts DL fixes. */
function checkKey({ program, panes, locked, frame, spoilt, traits, desk }: Draft): number {
  const key = fieldsOf(program.index).map(({ slot }) => frame.bySlot[slot]);
  const listed = panes.flatMap(({ fields }) =>
    fields.filter(({ control }) => control !== "message").map(({ variable }) => variable),
  );
  const names = key.map(({ name }) => name).join(" ");
  const missing = key.find((part) => !listed.includes(part) && !spoilt.includes(part.name));
  if (missing)
    fault(
      undefined,
      `${missing.name} is in the key of ${frame.file?.name}, and the screen does not list it`,
      "List it with D, even if it is not to be shown.",
    );
  if (key.some((part, at) => listed.includes(part) && listed.indexOf(part) !== listed.indexOf(key[0]) + at))
    fault(undefined, `the fields of the key must be listed together and in order: ${names}`);
  if (locked.some((part, at) => part !== key[at]))
    fault(undefined, `DL is for the first fields of the key, which is ${names}`);
  if (locked.length > 0 && traits.delete("appends"))
    desk.note({ code: "bad-source", message: "APPEND has no effect on a screen with a DL field" });
  return locked.length;
}

function checkActions(draft: Draft, panes: readonly Pane[], branches: readonly string[]): void {
  const subscreens = panes.flatMap(({ name }, at) => [name, at.toString(16).toUpperCase()]);
  for (const { action, line } of draft.actions) {
    if (action.kind !== "branch" && action.kind !== "subscreen") continue;
    const known = action.kind === "branch" ? branches : subscreens;
    const isKnown =
      action.kind === "branch"
        ? branchCalled(
            branches.map((name) => ({ name })),
            action.name,
          )
        : known.includes(action.name.toUpperCase());
    if (!isKnown)
      draft.at(line, () =>
        fault(undefined, `the screen has no ${action.kind} ${quote(action.name)}`, suggest(action.name, known)),
      );
  }
}

function sentenceCase(text: string): string {
  return text === text.toUpperCase() ? text[0] + text.slice(1).toLowerCase() : text;
}

/** A first line that is centred, and only text, is the title of the page. */
function withoutTitle({ pieces, repeat }: Drawing): [title: string | undefined, drawing: Drawing] {
  const top = pieces.filter(({ line }) => line === pieces[0].line);
  const texts = top.flatMap((piece) => (piece.kind === "text" && piece.isHeading ? piece.text : []));
  if (top.length === 0 || texts.length < top.length) return [undefined, { pieces, repeat }];
  return [sentenceCase(texts.join(" ")), { pieces: pieces.slice(top.length), repeat }];
}

async function readBranches(
  draft: Draft,
  source: Source,
  file: ScreenFile,
  at: number,
): Promise<[Branch[], names: string[]]> {
  const [branches, names, files] = [[] as Branch[], new Set<string>(), file.reached];
  for (const each of file.branches[at]) {
    const [name, target] = wordsOf(each.line.text);
    const path =
      !target || isCalculated(target)
        ? source.path
        : new Faults().attempt(each.line, () => addressOf(draft.desk, target, source).path);
    if (path && !files.has(path))
      files.set(path, await outlinesIn(draft.desk, { ...source, path }).then(byName, despiteFaults));
    draft.at(each.line, () => {
      if (names.has(name.toUpperCase())) fault(undefined, `there are two branches called ${name}`);
      names.add(name.toUpperCase());
      branches.push(readBranch(draft, source, each, (wanted) => files.get(wanted)));
    });
  }
  return [branches, [...names]];
}

/** Throws with every fault in it. Nothing, if a parameter that is left open names its file. */
async function planFrom(desk: Desk, source: Source, file: ScreenFile, at: number): Promise<ScreenPlan | undefined> {
  const [outline, faults] = [file.outlines[at], new Faults()];
  const { head } = outline.panes[0];
  if (file.reached.get(source.path)?.get(outline.name) !== outline)
    fault(head.place, `there are two screens called ${outline.name}`);
  const header = faults.attempt(head, () => readHeader(desk, head));
  faults.throwIfAny();
  const program =
    header &&
    (await programFor(desk, header, head, source).catch((error: unknown) =>
      Promise.reject(placedAt(head.place, error)),
    ));
  if (!header || !program) return undefined;

  const draft = new Draft(desk, faults, program, header.traits, head.place);
  draft.help = draft.at(head, () => helpFor(desk, source, outline.name));
  readParagraphs(draft, outline, header);
  const panes: Pane[] = [];
  for (const [number, pane] of outline.panes.entries()) {
    const own =
      number === 0
        ? { ...header, name: "MAIN", keepsRecord: false }
        : draft.at(pane.head, () => {
            const read = readPaneHead(pane.head);
            if (header.records > 1) fault(undefined, "a screen of several records has no subscreens");
            if (number > MOST_SUBSCREENS) fault(undefined, `a screen has at most ${MOST_SUBSCREENS} subscreens`);
            return panes.some(({ name }) => name === read.name)
              ? fault(undefined, `there are two subscreens called ${read.name}`)
              : read;
          });
    if (own) panes.push(readPane(draft, pane, own));
  }
  const lockedParts = draft.at(head, () => checkKey(draft)) ?? 0;
  const [branches, names] = await readBranches(draft, source, file, at);
  checkActions(draft, panes, names);
  noteUnfilled(draft);
  faults.throwIfAny();

  const [title = labelFor(foldName(at === 0 ? posix.parse(source.path).name : outline.name)), drawing] = withoutTitle(
    panes[0].drawing,
  );
  const [
    { password, rounding, pageBreak, traits },
    { links, appendices, indexFiles, derived, checks, required, selection, menus, selfKeys, onTimeout, help },
  ] = [header, draft];
  return {
    address: { path: source.path, name: outline.name },
    title,
    traits,
    password,
    rounding,
    pageBreak,
    program,
    lockedParts,
    links,
    appendices,
    indexFiles,
    derived,
    checks,
    required,
    selection,
    menus,
    selfKeys,
    onTimeout,
    help,
    branches,
    panes: panes.with(0, { ...panes[0], drawing }),
  };
}

async function screenFileOf(desk: Desk, source: Source): Promise<ScreenFile> {
  const outlines = await outlinesIn(desk, source);
  if (outlines.length === 0) fault({ path: source.path, line: 1 }, "there is no screen in this file");
  return { outlines, branches: branchesWritten(outlines), reached: new Map([[source.path, byName(outlines)]]) };
}

export async function readScreen(desk: Desk, source: Source, name: ScreenAddress["name"]): Promise<ScreenPlan> {
  const file = await screenFileOf(desk, source);
  const { outlines } = file;
  const at = name === undefined ? 0 : outlines.findIndex((outline) => foldName(outline.name) === foldName(name));
  if (at < 0)
    refuse(
      "bad-source",
      `${source.path} has no screen ${quote(name ?? "")}`,
      suggest(
        name ?? "",
        outlines.map((outline) => outline.name),
      ),
    );
  return (
    (await planFrom(desk, source, file, at)) ?? refuse("bad-source", `${source.path} has a parameter with no answer`)
  );
}

export async function checkScreens(desk: Desk, source: Source): Promise<void> {
  const [file, faults] = [await screenFileOf(desk, source), new Faults()];
  for (const [at, { panes }] of file.outlines.entries()) {
    await planFrom(desk, source, file, at).catch((error: unknown) => {
      if (!(error instanceof DictumError)) throw error;
      if (!panes.some(({ statements }) => statements.some(({ keyword }) => keyword.includes(OPEN))))
        faults.problems.push(...error.problems);
    });
  }
  faults.throwIfAny();
}
