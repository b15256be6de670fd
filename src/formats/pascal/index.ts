// `generate pascal`: types for files, bases and elements, by the rules of Dictionary/3000's DICTPDE.

import {
  bytesOf,
  type Declarations,
  type Described,
  entryIn,
  fieldItems,
  type Item,
  isReal,
  remarksOn,
  subjectsOf,
} from "../../dictionary/index.ts";
import { refuse } from "../../values/index.ts";
import { declared, type Field, indent, recordOf, Types } from "./types.ts";

interface Asked {
  readonly name: string | undefined;
  readonly element?: boolean;
  readonly parameters?: string;
  readonly variables?: boolean;
  readonly comments?: boolean;
  note(message: string): void;
}

const WORD = "-32768..32767";
const all = (type: string, names: string): Field[] => names.split(/\s+/).map((name) => [name, [type]]);
const characters = (length: number, names: string): Field[] => all(`packed array[1..${length}] of char`, names);

/** The areas that calls to IMAGE and VPLUS take. */
const PARAMETERS: Record<string, { readonly type: Field; readonly variables: readonly Field[] }> = {
  image: {
    type: [
      "status_type",
      recordOf([...all(WORD, "c_word stat2"), ...all("integer", "stat3_4 stat5_6 stat7_8 stat9_10")]),
    ],
    variables: [
      ...all("status_type", "status"),
      ...characters(8, "password"),
      ...characters(2, "dummy_list all_items previous_list"),
      ...all(WORD, "mode1 mode2 mode3 mode4 mode5 mode6 mode7 mode8"),
    ],
  },
  vplus: {
    type: [
      "vplus_comarea",
      recordOf([
        ...all(WORD, "cstatus language comarealen usrbuflen cmode lastkey numerrs windowenh multiusage labeloptions"),
        ...characters(16, "cfname nfname"),
        ...all(WORD, "repeatapp freezapp cfnumlines dbuflen skip2 lookahead deleteflag showcontrol skip4"),
        ...all(WORD, "printfilnum filerrnum errfilenum formstrsize skip6 skip7 skip8"),
        ...all("integer", "numrecs recnum"),
        ...characters(4, "skip9"),
        ...all(WORD, "term_filen"),
        ...characters(10, "skip10"),
        ...all(WORD, "retries term_options environ usertime identifier labelinfo"),
      ]),
    ],
    variables: [
      ...all("vplus_comarea", "com_area"),
      ...characters(6, "termfilename"),
      ...characters(72, "message_buff"),
      ...all(WORD, "message_buff_len msglen buflen fieldnum"),
    ],
  },
};

/** Pascal puts a number on a word, and so would leave a gap that the file does not have. */
function noteGaps(items: readonly Item[], note: (message: string) => void): void {
  let offset = 0;
  for (const item of items) {
    if (
      item.isDeclared &&
      offset % 2 === 1 &&
      /[IJKRE]/.test(item.storage.code) &&
      item.storage.bytes <= (isReal(item.storage.code) ? 8 : 4)
    )
      note(`${item.name} does not start on a word, so Pascal will put it further on than its file has it.`);
    offset += bytesOf(item);
  }
}

export function generatePascal(declarations: Declarations, asked: Asked): string {
  const { name, element, parameters, variables, comments, note } = asked;
  const types = new Types(note);
  /** What was asked for, and not only needed by that. */
  const subjects = new Map<string, Described>();
  const standard =
    parameters &&
    (PARAMETERS[parameters] ??
      refuse("bad-call", `Pascal has no standard parameters for ${parameters}`, "Choose image or vplus."));
  const declareFile = (fileName: string, alias = fileName): void => {
    const file = entryIn(declarations.files, fileName) ?? {};
    for (const [child, member] of Object.entries(file.children ?? {})) declareFile(child, member.alias);
    if (file.children) return;
    const items = fieldItems(declarations, file);
    const fields = types.fields(items);
    noteGaps(items, note);
    if (fields.length === 0) refuse("bad-call", `${fileName} has no fields yet`);
    const called = types.name(alias);
    const isElement =
      types.declared.get(called)?.join() !== undefined &&
      types.declared.get(called)?.join() !== recordOf(fields).join();
    const own = isElement ? `${called}_data` : called;
    types.declared.set(own, recordOf(fields));
    subjects.set(own, file);
  };
  for (const subject of standard && name === undefined ? [] : subjectsOf(declarations, name, element)) {
    if ("file" in subject)
      declareFile(
        subject.file,
        entryIn(entryIn(declarations.files, subject.parent ?? "")?.children, subject.file)?.alias,
      );
    else subjects.set(types.declare(subject.element), subject.element.attributes);
  }
  const remarks = (called: string): string[] =>
    (comments ? remarksOn(subjects.get(called) ?? {}) : []).map(
      (line) => `{ ${line.replace(/[{}]|\*\)|\(\*/g, " ")} }`,
    );
  const isVariable = ([called]: Field): boolean => !!variables && subjects.has(called) && !types.referred.has(called);
  const part = (word: string, sign: string, fields: readonly Field[]): string[] =>
    fields.length > 0
      ? [word, ...indent(fields.flatMap((field) => [...remarks(field[0]), ...declared(field, sign, ";")])), ""]
      : [];
  return [
    ...part("type", "=", [
      ...[...types.declared].filter((each) => !isVariable(each)),
      ...(standard ? [standard.type] : []),
    ]),
    ...part("var", ":", [...[...types.declared].filter(isVariable), ...(standard ? standard.variables : [])]),
  ].join("\n");
}
