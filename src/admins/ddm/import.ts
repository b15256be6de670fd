// Obeys an AdmDDM script, on a copy of a dictionary's declarations.

import {
  type Attributes,
  type Declarations,
  type FieldDeclaration,
  type FileDeclaration,
  Places,
  resolveDictionary,
} from "../../dictionary/index.ts";
import { DATA_TYPE_MEND, type DataType, fitsPattern, readDataType } from "../../procedures/index.ts";
import { foldName, quote } from "../../values/index.ts";
import { attributesOf } from "../definition.ts";
import { type Desk, Faults, fault } from "../desk.ts";
import type { Line } from "../source/preprocess.ts";
import { actionsNameOf, type CodeTable, changeCode, codelistsOf, tableOf, tablesIn } from "./code-tables.ts";
import { FileDraft } from "./files.ts";
import { Register } from "./register.ts";
import { type Attribute, attributesIn, commandsIn, spelledOut } from "./script.ts";
import { ruleFrom } from "./validation.ts";

const CHANGES = ["ADD", "MODIFY", "UPDATE", "COPY", "REMOVE"] as const;
const REPORTS = ["LIST", "EXPORT", "VERIFY", "WHEREUSED", "USED", "DEFINE", "CSV", "NOREF"] as const;
const KINDS = ["ELEMENT", "PROTOTYPE", "FILE", "CODETABLE", "CODELIST", "DATAVIEW", "USER"] as const;
const SHORT_KINDS: Record<string, string> = { PE: "PROTOTYPE", CT: "CODETABLE", CL: "CODELIST", DV: "DATAVIEW" };
const OF_ELEMENTS =
  "DESCRIPTION FORMAT LABEL HEADING1 HEADING2 PROTOTYPE EDITMASK CODELIST VALIDATE ERRORMSG OPTIONS HELP1 HELP2 HELP3 SUBFIELD REMOVE".split(
    " ",
  );
/** These are for ADMINS's own screens, editors and disk files. */
const NEEDLESS = {
  element:
    "WIDTH JUSTIFICATION JUSTIFY CUSTOM1 CUSTOM2 CUSTOM3 INITFILE RULER TEXTFORMAT LANGUAGE LINEWIDTH WORDFILE STRUCTUREFILE OWNERACCESS GROUPACCESS WORLDACCESS".split(
      " ",
    ),
  file: "DIRECTORY NRECORDS LOGRECORDS IXONLY DEFOPT".split(" "),
  table: "DESCRIPTION TYPE LK_TITLE LK_HEADING LK_FOOTING LK_CODELENGTH LK_DESCRLENGTH LK_UACLENGTH LK_OPTION".split(
    " ",
  ),
};

type Change = (typeof CHANGES)[number];

interface Element extends Attributes {
  /** It becomes a rule of each file that has the element. */
  readonly validation?: Attribute;
  readonly message?: string;
  /** They follow its description in its help, whichever is given first. */
  readonly helpLines?: readonly (string | undefined)[];
}

/** `%(%E999%)% %D999=555` is `(^^^) ^^^`. */
function maskFrom(editMask: string): string {
  return editMask.replace(/%(?:[EDH]([^%=]+)(?:=[^%]*)?|(.))/g, (_, places: string | undefined, constant: string) =>
    places ? "^".repeat(places.length) : constant,
  );
}

class Importer {
  readonly places = new Places();
  readonly #desk: Desk;
  readonly #elements: Register<Element | string>;
  readonly #files: Register<FileDeclaration>;
  readonly #tables: Register<CodeTable>;
  /** The file of each external codelist. */
  readonly #depositories = new Register<string>();
  /** A prototype is an element too, so one that has an element's name is given another. */
  readonly #taken: ReadonlySet<string>;
  readonly #passedOver = new Set<string>();

  constructor(
    desk: Desk,
    { elements = {}, files = {}, codelists = {} }: Declarations,
    elementNames: readonly string[],
  ) {
    this.#desk = desk;
    this.#elements = new Register(Object.entries(elements));
    this.#files = new Register(Object.entries(files));
    this.#tables = new Register(tablesIn(codelists, elements));
    this.#taken = new Set(elementNames.map(foldName));
  }

  obey(change: Change, subject: Attribute, attributes: readonly Attribute[]): void {
    const kind = SHORT_KINDS[subject.name] ?? spelledOut(subject, KINDS, "kind of entity");
    const about = {
      ...subject,
      name: kind.toLowerCase(),
      value: kind === "PROTOTYPE" ? this.#prototype(subject.value) : subject.value,
    };
    if (!subject.value) fault(subject.place, `${kind} needs = and a name`);
    if (kind === "FILE")
      this.#change(this.#files, "files", change, about, attributes, (old, rest) =>
        this.#file(old ?? { admins_type: "MAS" }, rest),
      );
    else if (kind === "CODETABLE")
      this.#change(this.#tables, "codelists", change, about, attributes, (old, rest) =>
        rest.reduce((table, each) => this.#table(table, each), old ?? tableOf()),
      );
    else if (kind === "CODELIST")
      this.#change(
        this.#depositories,
        "",
        change,
        about,
        attributes,
        (old, rest) =>
          rest.findLast((each) => spelledOut(each, ["FILE", "DESCRIPTION"]) === "FILE")?.value ?? old ?? "",
      );
    else if (kind === "USER") this.#passOver(subject, "a user", "Add accounts with dictum user add.");
    else if (kind === "DATAVIEW")
      this.#desk.note({
        code: "bad-source",
        place: subject.place,
        message: `the view ${subject.value} is not made, since a script does not say which files and fields a view has`,
        mend: "Declare it under views: in the dictionary.",
      });
    else
      this.#change(this.#elements, "elements", change, about, attributes, (old, rest) =>
        rest.reduce<Element>(
          (element, each) => this.#element(element, each),
          typeof old === "string" ? this.#spelledInFull(old) : (old ?? {}),
        ),
      );
  }

  get declarations(): Declarations {
    const elements = [...this.#elements].map(([name, element]): [string, FieldDeclaration] => {
      if (typeof element === "string") return [name, element];
      const { validation, message, helpLines, ...attributes } = element;
      const depository = typeof element.codes === "string" ? this.#tables.get(element.codes)?.depository : undefined;
      return [
        name,
        depository === undefined
          ? attributes
          : {
              ...attributes,
              codes: undefined,
              references: this.#depositories.get(depository)?.replace(/^.*:|\.\w+$/g, ""),
            },
      ];
    });
    return {
      codelists: codelistsOf(this.#tables),
      elements: Object.fromEntries(elements.map(([name, element]) => [name, this.#withListsOf(element)])),
      files: Object.fromEntries([...this.#files].map(([name, file]) => [name, this.#withRules(file)])),
    };
  }

  /** A table with no codes makes no codelist, and one with actions makes two. */
  #withListsOf(element: FieldDeclaration): FieldDeclaration {
    if (typeof element !== "object" || typeof element.codes !== "string") return element;
    const [table, name] = [this.#tables.get(element.codes), actionsNameOf(element.codes)];
    const own = table?.actions.size ? name : element.code_actions === name ? undefined : element.code_actions;
    return { ...element, codes: table?.codes.size === 0 ? undefined : element.codes, code_actions: own };
  }

  #prototype(name: string): string {
    return this.#taken.has(foldName(name)) ? `${name}_PROTOTYPE` : name;
  }

  #spelledInFull(declaration: string): Element {
    return this.#elements.spelling(declaration) ? { element: declaration } : { type: declaration };
  }

  /** What an element says, or else what its prototype does. */
  #inherited<Name extends keyof Element>(name: string | undefined, attribute: Name): Element[Name] {
    const met = new Set<Element>();
    for (let next = this.#elements.get(name ?? ""); typeof next === "object" && !met.has(next); ) {
      if (next[attribute] !== undefined) return next[attribute];
      met.add(next);
      next = this.#elements.get(next.element ?? "");
    }
    return undefined;
  }

  #withRules(file: FileDeclaration): FileDeclaration {
    const rules = Object.entries(file.fields ?? {}).flatMap(([name, field]) => {
      const element = typeof field === "string" ? field : field.element;
      const [validation, type] = [
        this.#inherited(element, "validation"),
        readDataType(this.#inherited(element, "admins_type") ?? ""),
      ];
      return validation?.value && type
        ? {
            must: ruleFrom(this.#desk, name, type, validation.value, validation.place),
            message: this.#inherited(element, "message"),
          }
        : [];
    });
    const added = rules.filter(({ must }) => !file.rules?.some((rule) => rule.must === must));
    return added.length > 0 ? { ...file, rules: [...(file.rules ?? []), ...added] } : file;
  }

  #passOver({ name, place }: Attribute, what = `/${name}`, mend?: string): void {
    if (!this.#passedOver.has(what))
      this.#desk.note({ code: "bad-source", place, message: `${what} has no effect here`, mend });
    this.#passedOver.add(what);
  }

  #change<Entity>(
    register: Register<Entity>,
    section: string,
    change: Change,
    { name: what, value: written, place }: Attribute,
    attributes: readonly Attribute[],
    amend: (old: Entity | undefined, attributes: readonly Attribute[]) => Entity,
  ): void {
    const known = /[*%?]/.test(written)
      ? [...register.keys()].filter((name) => fitsPattern(written, name))
      : [register.spelling(written) ?? []].flat();
    const put = (name: string, entity: Entity): void => {
      register.set(name, entity);
      this.places.set([section, name], place);
    };
    if (known.length === 0 && (written.includes("*") || (change !== "ADD" && change !== "UPDATE")))
      register.need(written, what, place);
    if (known.length > 0 && change === "ADD")
      fault(place, `the ${what} ${written} is there already`, "To change it, use MODIFY or UPDATE.");
    if (change === "REMOVE") for (const name of known) register.delete(name);
    else if (change !== "COPY")
      for (const name of known.length > 0 ? known : [written]) put(name, amend(register.get(name), attributes));
    else {
      const named =
        attributes.find(({ name }) => name === "NAME") ?? fault(place, "COPY needs /NAME= and the name of the copy");
      if (register.spelling(named.value)) fault(place, `the ${what} ${named.value} is there already`);
      const original = structuredClone(register.get(known[0])) as Entity;
      // A file's fields are relationships, and those are not copied.
      const copy =
        section === "files"
          ? ({
              admins_type: (original as FileDeclaration).admins_type,
              help: (original as FileDeclaration).help,
            } as Entity)
          : original;
      put(
        named.value,
        amend(
          copy,
          attributes.filter((each) => each !== named),
        ),
      );
    }
  }

  #type({ value, place }: Attribute): DataType {
    return readDataType(value) ?? fault(place, `there is no type ${quote(value)}`, DATA_TYPE_MEND);
  }

  #element(element: Element, attribute: Attribute): Element {
    const { place } = attribute;
    const value = attribute.value.trim() || undefined;
    const meant = spelledOut(attribute, [...OF_ELEMENTS, ...NEEDLESS.element, "QUALIFIER"]);
    if (meant === "QUALIFIER" && value)
      fault(
        place,
        "a qualifier of a code table is not supported",
        "Take it out, and list the codes that it allows in a table of their own.",
      );
    if (meant === "FORMAT") return { ...element, ...attributesOf(this.#type(attribute)) };
    // It takes the place of all that has been said so far.
    if (meant === "PROTOTYPE")
      return value ? { element: this.#elements.need(this.#prototype(value), "prototype", place) } : element;
    if (meant === "LABEL" || (meant === "HEADING1" && !element.label)) return { ...element, label: value };
    if (meant === "DESCRIPTION")
      return { ...element, help: [value, ...(element.helpLines ?? [])].filter(Boolean).join(" ") || undefined };
    if (meant.startsWith("HELP"))
      return {
        ...element,
        helpLines: [...(element.helpLines ?? []), value],
        help: [element.help, value].filter(Boolean).join(" ") || undefined,
      };
    if (meant === "EDITMASK" && /%[DH]/.test(value ?? ""))
      this.#passOver(
        attribute,
        "a default within an edit mask",
        "The whole value is typed, or give the element a default.",
      );
    if (meant === "EDITMASK") return { ...element, mask: value && maskFrom(value) };
    if (meant === "CODELIST")
      return { ...element, codes: value && this.#tables.need(value, "code table", place), code_actions: undefined };
    if (meant === "VALIDATE") return { ...element, validation: attribute };
    if (meant === "ERRORMSG") return { ...element, message: value };
    if (meant === "REMOVE" || (meant === "SUBFIELD" && /^\/REM/i.test(value ?? "")))
      return { ...element, subfields: undefined };
    if (meant === "SUBFIELD") {
      const [{ name = "" } = {}, ...rest] = attributesIn({ text: attribute.value, place });
      const [start, length] = ["START", "LENGTH"].map(
        (wanted) => rest.find((each) => spelledOut(each, ["START", "LENGTH"]) === wanted)?.value,
      );
      const shape =
        this.#elements.spelling(name) || !length
          ? { element: this.#elements.need(name, "element", place) }
          : { type: `text(${length})` };
      return {
        ...element,
        subfields: {
          ...element.subfields,
          [shape.element ?? name]: { ...shape, start: start ? Number(start) : undefined },
        },
      };
    }
    if (meant === "OPTIONS" && /CAP/i.test(value ?? ""))
      this.#passOver(attribute, "an option that puts entries in capitals");
    if (meant === "OPTIONS") return { ...element, required: /REQ/i.test(value ?? "") || undefined };
    if (value) this.#passOver({ ...attribute, name: meant });
    return element;
  }

  #table(table: CodeTable, attribute: Attribute): CodeTable {
    const { value, place } = attribute;
    const meant = spelledOut(attribute, [
      "UPDATE",
      "ADD",
      "MODIFY",
      "REMOVE",
      "DEPOSITORY",
      "FORMAT",
      ...NEEDLESS.table,
    ]);
    if (meant === "DEPOSITORY")
      return { ...table, depository: value.trim() ? this.#depositories.need(value, "codelist", place) : undefined };
    if (meant === "FORMAT") this.#type(attribute);
    else if (meant.startsWith("LK_")) this.#passOver(attribute, "the layout of a look-up window");
    if (["UPDATE", "ADD", "MODIFY", "REMOVE"].includes(meant)) changeCode(table, meant, attribute);
    return table;
  }

  #file(old: FileDeclaration, attributes: readonly Attribute[]): FileDeclaration {
    const [draft, said] = [new FileDraft(old), { ...old }];
    for (const attribute of attributes) {
      const [meant, value] = [
        spelledOut(attribute, ["DESCRIPTION", "TYPE", "SELECT", "FIELD", "INDEX", ...NEEDLESS.file]),
        attribute.value.trim() || undefined,
      ];
      if (meant === "FIELD") draft.field(attribute, (name) => this.#elements.need(name, "element", attribute.place));
      else if (meant === "INDEX") draft.index(attribute);
      else if (meant === "DESCRIPTION") said.help = value;
      else if (meant === "TYPE") said.admins_type = value?.toUpperCase();
      else if (meant === "SELECT") said.admins_select = value;
    }
    const { key, ...rest } = draft.declared;
    return { ...said, key, duplicates: key && (old.key ? old.duplicates : true), ...rest };
  }
}

/** The declarations as the script leaves them, and where in it each was last changed. Throws with all of its faults. */
export function importScript(
  desk: Omit<Desk, "dictionary">,
  script: { path: string; text: string },
  declarations: Declarations,
): { declarations: Declarations; places: Places } {
  const [commands, faults] = [commandsIn(script.text, script.path), new Faults()];
  const elementNames = commands.flatMap(([{ text }]) => /^\w+\s+EL\w*\s*=\s*([^\s/]+)/i.exec(text)?.[1] ?? []);
  const importer = new Importer({ ...desk, dictionary: resolveDictionary({}) }, declarations, elementNames);
  const obey = ([{ text, place }, ...more]: readonly Line[]): void => {
    const [, word, rest] = /^\s*([^\s/]*)(.*)$/s.exec(text) as string[];
    const verb = spelledOut({ name: word.toUpperCase(), place }, [...CHANGES, ...REPORTS], "command");
    const change = CHANGES.find((each) => each === verb);
    if (change) {
      const [subject = fault(place, `${verb} needs a kind of entity and its name`), ...attributes] = [
        { text: rest, place },
        ...more,
      ].flatMap(attributesIn);
      importer.obey(change, subject, attributes);
    } else
      desk.note({
        code: "bad-source",
        place,
        message: `${verb} changes nothing, and is passed over`,
        mend: "See dictum where-used, check and generate def.",
      });
  };
  const end = commands.findIndex(([{ text }]) => /^(exit|quit)$/i.test(text));
  for (const lines of end < 0 ? commands : commands.slice(0, end)) faults.attempt(lines[0], () => obey(lines));
  faults.throwIfAny();
  // JSON drops what is undefined.
  return {
    declarations: JSON.parse(JSON.stringify({ ...declarations, ...importer.declarations })),
    places: importer.places,
  };
}
