// The shape of a dictionary file, said once: it checks what is read, and gives editors their JSON Schema.

import * as z from "zod";
import type { Attributes, Declarations, FieldDeclaration } from "../../dictionary/index.ts";
import { DERIVATIONS, MENU_KINDS } from "../../dictionary/index.ts";
import { TYPE_EXAMPLES } from "../../values/index.ts";
import { elementDetails, entitySections, fileDetails } from "./entity-schema.ts";
import { layout } from "./layout-schema.ts";
import { bounds, codes, count, flag, names, scalar } from "./scalars.ts";
import { screenSchema } from "./screen-schema.ts";
import { form, oversight, study } from "./study-schema.ts";

export const attributes = z
  .strictObject({
    type: z.string().meta({ description: "What kind of value it holds.", examples: TYPE_EXAMPLES }),
    element: scalar.describe("The element that supplies whatever is not said here."),
    label: scalar.describe("What screens call it."),
    help: scalar.describe("A hint shown beside it on screens."),
    mask: scalar.meta({ description: "How it looks on screens.", examples: ["$$$,$$9.99", "^^^-^^^^", "DD/MM/YYYY"] }),
    required: flag.describe("Refuse a record in which it is missing or blank."),
    range: bounds.describe("[least, most]. A value outside is refused. Write ~ for an open end."),
    usual: bounds.describe("[least, most]. A value outside is let in with a warning."),
    codes: z
      .union([scalar, codes])
      .describe("A codelist's name, or codes with their labels. No other value is allowed."),
    value_labels: z.union([scalar, codes]).describe("Labels for some of its values. Others are allowed too."),
    code_actions: z
      .union([scalar, codes])
      .describe("A second text for some of its codes: U%FIELD in the ADMINS languages."),
    choices: z.union([scalar, codes]).describe("Makes it a multiple choice: a boolean NAME___CODE for each code."),
    missing_codes: z.union([scalar, codes]).describe("What may be written instead of a value, such as UNK or -99."),
    partial: flag.describe("Of a date: a year, or a year and month, may be written instead."),
    expected: flag.describe("Warn of a record in which it is missing or blank."),
    shown_when: scalar.describe("A condition. Unless it is true, the field is neither asked for nor required."),
    measured_in: scalar.describe("Its unit of measurement, such as mmHg."),
    keyed_once: flag.describe("Double entry passes over it."),
    identifying: flag.describe("It could tell who a person is. The codebook says so."),
    references: scalar.describe("The file whose key it holds."),
    default: z
      .union([scalar, z.strictObject({ computed: scalar })])
      .describe("Its value in a new record that does not give one: a value, today, now, next, or { computed: … }."),
    computed: scalar.describe("An expression over the record's other fields."),
    repeats: count.describe("How many values it holds. They are named NAME_1, NAME_2 and so on."),
    get subfields(): z.ZodType<Record<string, FieldDeclaration>> {
      return z.record(z.string(), field).describe("Named parts of a text or a picture.");
    },
    case_blind: flag.describe("Keys and indexes order and find it whatever its letter case."),
    never_missing: flag.describe("Hold zero or blank in place of a missing value."),
    aliases: names.describe("Other names by which move and sort fill it."),
    derive: z
      .enum(DERIVATIONS, DERIVATIONS.join(" or "))
      .describe("How sort works it out from the records that share a key."),
    admins_type: scalar.describe("Its type in the ADMINS languages, such as D2."),
    ...elementDetails,
    start: count.describe("Of a subfield: its first character in its parent, counted from 1."),
    was: scalar.describe("Its former name. apply renames it and keeps its data."),
  })
  .partial();

const field: z.ZodType<FieldDeclaration> = z
  .union([z.string().meta({ examples: TYPE_EXAMPLES }), attributes satisfies z.ZodType<Attributes>])
  .meta({ id: "field", description: "An element's name, a type, or a map with element or type." });

const index = z.union([
  names,
  z.strictObject({
    fields: names,
    unique: flag.optional().describe("Refuse two records with the same values."),
    duplicates: flag.optional().describe("false is the same as unique: true."),
    number: count.optional().describe("By which the ADMINS languages ask for it. By default, its place in the list."),
  }),
]);

const rule = z.strictObject({
  must: scalar.describe("A condition. A record passes unless it comes out false."),
  message: scalar.optional().describe("What to say when it is broken."),
  level: z.enum(["error", "warning"], "error or warning").optional().describe("A warning lets the record in."),
  field: scalar.optional().describe("Where screens show the message. By default, the first field in the condition."),
});

const file = z
  .strictObject({
    label: scalar.describe("What screens call it."),
    help: scalar.describe("What it holds, shown on its pages."),
    key: names.describe("The fields that identify and order its records."),
    duplicates: flag.describe("Let records share a key."),
    fields: z.record(z.string(), field),
    indexes: z.record(z.string(), index).describe("Other orders, each a list of fields: [vendor_id, posted desc]."),
    references: z
      .array(z.strictObject({ fields: names, file: scalar }))
      .describe("References to keys of several parts."),
    rules: z.array(rule),
    caption: names.describe("The fields that name a record in look-ups."),
    lines_of: scalar.describe("The file of headers that these are the lines of. A header's version covers its lines."),
    sorted_by: names.describe("How sort orders the records that share a key."),
    admins_type: scalar.describe("The ending of its name in the ADMINS languages, such as MAS."),
    admins_select: scalar.describe("Which records move and sort put in it, in the ADMINS language."),
    ...fileDetails,
    layout: layout.describe("How its records lie in bytes, for load and dump --format fixed."),
    ...oversight,
    reviewed: flag.describe("Keep queries and signatures for it, though it is in no study."),
    hooks: scalar.describe("A TypeScript or JavaScript module that is called on each write."),
    was: scalar.describe("Its former name. apply renames it and keeps its data."),
  })
  .partial();

const view = z.strictObject({
  label: scalar.optional().describe("What screens call it."),
  help: scalar.optional().describe("What it holds, shown on its pages."),
  from: scalar.describe("The file that it has a record for each of."),
  fields: names.optional().describe('Of that file and of those that it refers to, as in ["*", vendor.name as payee].'),
  where: scalar.optional().describe("A condition. It may name fields that the view does not show."),
});

const column = z.union([scalar, z.strictObject({ value: scalar, label: scalar.optional(), mask: scalar.optional() })]);

export const report = z.strictObject({
  title: scalar.optional().describe("What heads its pages."),
  help: scalar.optional().describe("What it is for, shown in the list of reports."),
  params: z
    .record(z.string(), field)
    .optional()
    .describe("Declared as fields are. Expressions name them with a colon."),
  from: scalar.optional().describe("The file or view whose records are all kept."),
  columns: z.array(column).describe("Each is EXPRESSION [as NAME], or a map with value, label and mask."),
  where: scalar.optional().describe("A condition."),
  across: scalar.optional().describe("Its values become columns."),
  subtotal: names.optional().describe("The columns at whose changes there are headings and subtotals."),
  total: names.optional().describe("Where each record is listed: the columns that are added up."),
  sort: names.optional().describe("Each may be followed by desc."),
  limit: count.optional().describe("Only the first rows."),
});

const menuItem = z
  .strictObject({
    file: scalar,
    screen: scalar,
    report: scalar,
    job: scalar,
    label: scalar.describe("What the menu calls it."),
  })
  .partial()
  .refine((item) => MENU_KINDS.filter((kind) => kind in item).length === 1, `one of ${MENU_KINDS.join(", ")}`);

export const dictionary = z
  .strictObject({
    title: scalar.describe("The application's name."),
    host_commands: flag.describe("Let jobs and procedures run other programs."),
    codelists: z.record(z.string(), codes).describe("Lists of codes with their labels."),
    elements: z.record(z.string(), field).describe("Defined once, used by any number of files."),
    files: z.record(z.string(), file),
    ...entitySections,
    views: z.record(z.string(), view).describe("Files that are only read, made from others."),
    forms: z.record(z.string(), form).describe("Fields in order, under headings."),
    studies: z.record(z.string(), study).describe("Which files a subject has records in, and when."),
    reports: z.record(z.string(), report).describe("Saved queries."),
    screens: z.record(z.string(), screenSchema({ scalar, flag, names })).describe("Forms for keying records."),
    menus: z.record(z.string(), z.array(menuItem)).describe("What the browser offers, under each heading."),
  })
  .partial()
  .meta({ title: "Dictum dictionary" }) satisfies z.ZodType<Declarations>;

export function dictionaryJsonSchema(): object {
  return z.toJSONSchema(dictionary, { io: "input", target: "draft-7" });
}
