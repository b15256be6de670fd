// What values a field or an element may hold, and how they look: all that can be resolved without knowing its file.
import { literal, readExpression } from "../../expression/index.ts";
import {
  type FieldType,
  type Identity,
  identityOf,
  type Mask,
  Misfit,
  quote,
  readMask,
  type Value,
} from "../../values/index.ts";
import type { Bounds, CodeDeclaration } from "../declarations.ts";
import { isWithin } from "../field-checks.ts";
import type { Code, Codes, Field, Range } from "../model.ts";
import type { Inherited } from "./inherit.ts";
import type { At, Resolution } from "./resolution.ts";

export type Domain = Pick<
  Field,
  "type" | "help" | "mask" | "required" | "range" | "usual" | "codes" | "valueLabels" | "codeActions" | "default"
>;

function valueAt(resolution: Resolution, type: FieldType, { value, path }: At<string | null>, what: string): Value {
  const parsed = value === null ? null : type.parse(value);
  if (!(parsed instanceof Misfit)) return parsed;
  const mend = parsed.code === "ambiguous" ? "Write it like 2024-03-31." : parsed.mend;
  return resolution.report(path, `${what} ${quote(value ?? "")} ${parsed.reason}`, mend) ?? null;
}

function resolveRange(resolution: Resolution, type: FieldType, { value, path }: At<Bounds>): Range | undefined {
  const [least, most] = value.map((bound) => valueAt(resolution, type, { value: bound, path }, "the limit"));
  if (least !== null && most !== null && type.compare(least, most) > 0) {
    return resolution.report(path, `nothing lies from ${value[0]} to ${value[1]}`, "Put the lower limit first.");
  }
  return least === null && most === null ? undefined : { least, most };
}

/** The lists that have been read with no fault, by the type that they were read as. */
const soundCodes = (): Map<readonly CodeDeclaration[], Map<string, Codes>> => new Map();

export function resolveCodes(
  resolution: Resolution,
  type: FieldType,
  { value, path }: At<string | readonly CodeDeclaration[]>,
  user: string,
): Codes | undefined {
  const list = typeof value === "string" ? resolution.find("codelists", value)?.value : value;
  if (!list) return resolution.reportUnknown("codelist", { value: `${value}`, path }, resolution.names("codelists"));
  if (typeof value === "string") resolution.use({ kind: "codelist", name: value }, user, path);
  const sound = resolution.memory(soundCodes);
  const known = sound.get(list)?.get(type.spelling);
  if (known) return known;
  const codes = new Map<Identity, Code>();
  for (const { code, label = code } of list) {
    const parsed = valueAt(resolution, type, { value: code, path }, "the code");
    if (parsed === null) continue;
    if (codes.has(identityOf([parsed])))
      resolution.report(path, `the code ${quote(code)} is there twice, as ${type.spelling} reads it`);
    codes.set(identityOf([parsed]), { value: parsed, label });
  }
  if (codes.size === list.length) sound.set(list, (sound.get(list) ?? new Map()).set(type.spelling, codes));
  return codes;
}

function resolveMask(resolution: Resolution, type: FieldType, { value, path }: At<string>): Mask | undefined {
  const mask = readMask(value, type);
  return mask instanceof Misfit ? resolution.report(path, `the mask ${quote(value)} ${mask.reason}`, mask.mend) : mask;
}

/** The words that mean something as a default, for the types whose values they could not be. */
const DEFAULT_WORDS: Partial<Record<FieldType["kind"], string>> = { date: "today", timestamp: "now", integer: "next" };

function resolveDefault(resolution: Resolution, domain: Omit<Domain, "default">, given: At<string>): Field["default"] {
  const { type, range, codes } = domain;
  const word = given.value.toLowerCase().replace(/\(\)$/, "");
  if (word === DEFAULT_WORDS[type.kind]) {
    if (word === "next") return word;
    return { source: `${word}()`, expression: readExpression(`${word}()`, { names: [], resolve: () => undefined }) };
  }
  const value = valueAt(resolution, type, given, "the default");
  if (value === null) return undefined;
  if ((range && !isWithin(domain, range, value)) || (codes && value !== "" && !codes.has(identityOf([value])))) {
    resolution.report(given.path, `the default ${quote(given.value)} is not among the values that the field allows`);
  }
  return { source: given.value, expression: literal(type, value) };
}

/** A default that is computed needs the file's other fields, and is left for later. */
export function resolveDomain(resolution: Resolution, type: FieldType, attributes: Inherited, user: string): Domain {
  const { help, mask, required, range, usual, codes, default: initial } = attributes;
  const domain = {
    type,
    help: help?.value,
    required: required?.value ?? false,
    mask: mask && resolveMask(resolution, type, mask),
    range: range && resolveRange(resolution, type, range),
    usual: usual && resolveRange(resolution, type, usual),
    codes: codes && resolveCodes(resolution, type, codes, user),
    valueLabels: attributes.value_labels && resolveCodes(resolution, type, attributes.value_labels, user),
    codeActions: attributes.code_actions && resolveCodes(resolution, type, attributes.code_actions, user),
  };
  const constant = typeof initial?.value === "string" ? { value: initial.value, path: initial.path } : undefined;
  return { ...domain, default: constant && resolveDefault(resolution, domain, constant) };
}
