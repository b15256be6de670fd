// `generate cobol`: copybooks for files, bases and elements, by the rules of Dictionary/3000's DICTCDE.

import {
  baseName,
  bytesOf,
  CHILD_KINDS,
  type Declarations,
  type Described,
  elementItem,
  entryIn,
  type FileDeclaration,
  fieldItems,
  type Item,
  keyIn,
  kindOf,
  parentsOfFile,
  remarksOn,
  subjectsOf,
} from "../../dictionary/index.ts";
import { refuse } from "../../values/index.ts";
import { writeCopybook } from "../copybook/index.ts";
import { asEdited } from "./edited.ts";
import { descriptionOf, selectOf } from "./file-control.ts";
import { cobolName, comment, commentedOut, entry } from "./lines.ts";
import { fileTable, PARAMETERS, text } from "./parameters.ts";
import { filler, type Naming, RecordWriter } from "./record.ts";

export interface CobolOptions extends Naming {
  /** By default, the record for WORKING-STORAGE, under the other two as comments. */
  readonly section?: "select" | "file" | "sort" | "storage";
  readonly parameters?: keyof typeof PARAMETERS;
  /** The name is an element's, though a file has it too. */
  readonly element?: boolean;
  /** Whether edit masks become pictures, as by default they do. */
  readonly masks?: boolean;
  /** A data set or a form has its parent's name before its own. */
  readonly qualify?: boolean;
  /** The numbers of a form are PIC X. */
  readonly characters?: boolean;
  /** Each file or element has its long name, its responsibility and its description above it. */
  readonly comments?: boolean;
}

interface Asked extends CobolOptions {
  readonly name: string | undefined;
  note(message: string): void;
}

class Copybook {
  readonly #declarations: Declarations;
  readonly #asked: Asked;
  /** Two sets may share a search item, whose constant is wanted once. */
  readonly #constants = new Set<string>();

  constructor(declarations: Declarations, asked: Asked) {
    this.#declarations = declarations;
    this.#asked = asked;
  }

  element(item: Item): string[] {
    const name = item.count > 1 ? "FILLER" : cobolName(item.name);
    return [...this.#remarks(item.attributes), ...this.#writer(false).record(this.#sized(item), name)];
  }

  /** A set that is asked for alone, with no `parent`, still gives IMAGE the name that its base knows. */
  file(name: string, parent?: string): string[] {
    const file = entryIn(this.#declarations.files, name) ?? {};
    const { section } = this.#asked;
    const lines = CHILD_KINDS[kindOf(file)] ? this.#parent(name, file) : this.#single(name, file, parent);
    return [...(section === "select" ? [] : this.#remarks(file)), ...lines];
  }

  #single(name: string, file: FileDeclaration, parent: string | undefined): string[] {
    const [kind, { section, aliases, qualify, note }] = [kindOf(file), this.#asked];
    const within = parent ?? parentsOfFile(this.#declarations, name).at(0);
    const alias = entryIn(entryIn(this.#declarations.files, within ?? "")?.children, name)?.alias ?? name;
    const called = (qualify && within ? `${within}-` : "") + (aliases && parent ? alias : name);
    const items = fieldItems(this.#declarations, file).map((item) => (file.layout ? item : this.#sized(item)));
    if (section === "sort" && kind === "relative")
      refuse("bad-call", `${name} is relative, so it cannot be a sort file`);
    if (file.kind === "ksam" && !file.key?.length)
      note(`${name} has no primary key, so its SELECT is for a sequential file.`);
    if (items.length === 0) refuse("bad-call", `${name} has no fields yet`);
    const writer = this.#writer(kind === "form");
    const derived = this.#records(
      called,
      file,
      items.filter((item) => item.name !== file.layout?.kept),
      writer,
    );
    // A file that has a layout already has its bytes, which must not be worked out anew from its types.
    const record = file.layout
      ? writeCopybook(file.layout, cobolName(called, "", "-DATA"))
          .trimEnd()
          .split("\n")
      : derived;
    const select = selectOf(this.#declarations, name, file, writer.names);
    const description = descriptionOf(name, file, section === "sort");
    if (section === "select") return select;
    if (section === "file" || section === "sort") return [...description, ...record];
    if (kind === "form") return [...record, ...this.#fieldNumbers(called, items, writer)];
    if (kind === "master" || kind === "automatic" || kind === "detail") {
      const searched = items.filter(
        (item) => item.attributes.references || file.key?.some((part) => keyIn({ [part]: 0 }, item.name)),
      );
      const constants = searched.flatMap((item) =>
        this.#constant(cobolName(writer.names.get(item.name.toLowerCase()) ?? "", "DI-"), item.alias ?? item.name),
      );
      return [...record, "", ...this.#constant(cobolName(called, "DS-"), alias), ...constants];
    }
    const table =
      kind === "ksam" && this.#asked.parameters === "ksam"
        ? ["", ...fileTable(cobolName(name, "", "-FILETAB"), name.toUpperCase())]
        : [];
    if (section || !file.kind) return [...record, ...table];
    const heading = comment("For these as code, add --section select or --section file.");
    return [...heading, ...[...select, ...description].map(commentedOut), "", ...record, ...table];
  }

  #remarks(entry: Described): string[] {
    return this.#asked.comments ? remarksOn(entry).flatMap(comment) : [];
  }

  #sized(item: Item): Item {
    return this.#asked.masks === false ? item : asEdited(item, this.#asked.note);
  }

  #writer(isForm: boolean): RecordWriter {
    return new RecordWriter({ ...this.#asked, masks: this.#asked.masks ?? true, isForm });
  }

  #constant(name: string, value: string): string[] {
    const spelled = `${value.toUpperCase().replaceAll("_", "-")} `;
    return this.#constants.has(name) || !this.#constants.add(name) ? [] : text(0, name, spelled.length, spelled);
  }

  #parent(name: string, { kind, children = {} }: FileDeclaration): string[] {
    const all = Object.keys(children).flatMap((child) => [...this.file(child, name), ""]);
    if (this.#asked.section && this.#asked.section !== "storage") return all;
    if (kind === "forms") return [...all, ...this.#constant(cobolName(name, "", "-CONST"), name)];
    // IMAGE keeps its own number for the base in the two blanks before its name.
    return [
      ...all,
      ...this.#constant(cobolName(name, "DB-"), `  ${baseName(name)}`),
      ...text(0, cobolName(name, "", "-PWD"), 10, ";"),
    ];
  }

  /** Under an FD each record lies over the others by itself. In WORKING-STORAGE it must say so. */
  #records(name: string, file: FileDeclaration, items: readonly Item[], writer: RecordWriter): string[] {
    const main = cobolName(name, "", "-DATA");
    const secondary = Object.keys(file.secondary ?? {})
      .flatMap((each) => elementItem(this.#declarations, each) ?? [])
      .map((item) => this.#sized(item));
    const size = Math.max(file.recording?.most_size ?? 0, ...secondary.map(bytesOf));
    const lines = [
      ...(file.label && !this.#asked.comments ? comment(file.label) : []),
      ...entry(0, main),
      ...items.flatMap((item) => writer.field(item)),
      ...filler(1, size - items.reduce((sum, item) => sum + bytesOf(item), 0)),
    ];
    const redefines = this.#asked.section === "file" || this.#asked.section === "sort" ? [] : [`REDEFINES ${main}`];
    return [
      ...lines,
      ...secondary.flatMap((item, at) =>
        writer.record(item, cobolName(name.slice(0, 22), "", `-DATA${at + 2}`), ...redefines),
      ),
    ];
  }

  #fieldNumbers(form: string, items: readonly Item[], { names }: RecordWriter): string[] {
    const numbers = items.flatMap(({ name, attributes: { field_number: number } }) =>
      number === undefined
        ? []
        : entry(
            1,
            cobolName(names.get(name.toLowerCase()) ?? name, "", "-FIELDNO"),
            "PIC S9(4)",
            "COMP",
            `VALUE ${number}`,
          ),
    );
    return numbers.length > 0 ? [...entry(0, cobolName(form, "", "-FIELDS")), ...numbers] : [];
  }
}

export function generateCobol(declarations: Declarations, asked: Asked): string {
  const { name, parameters, element } = asked;
  const copybook = new Copybook(declarations, asked);
  const subjects = parameters && name === undefined ? [] : subjectsOf(declarations, name, element);
  const parts = subjects.map((subject) =>
    "file" in subject ? copybook.file(subject.file, subject.parent) : copybook.element(subject.element),
  );
  return [...parts, ...(parameters ? [PARAMETERS[parameters]()] : [])]
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}
