import { Argument, type Command, Option } from "commander";
import {
  type ApplyOptions,
  type ApplyResult,
  CODEBOOK_FORMATS,
  type CodebookOptions,
  GENERATED,
  type Generated,
  type GenerateOptions,
  type SourceOptions,
} from "../../application/index.ts";
import { writeText } from "../../text/index.ts";
import {
  counted,
  DictumError,
  describePlace,
  describeProblem,
  type Place,
  refuse,
  visible,
} from "../../values/index.ts";
import { inputPath, withApplication } from "../opening.ts";
import { examples, listed, missingCodesOption, outputOf, paperOption, reasonOption } from "../options.ts";
import { type ParamOptions, paramOption } from "../running.ts";
import { listProblems, print, tell } from "../terminal.ts";
import { layingOut } from "./legacy.ts";

function runCheck(_options: object, command: Command): Promise<void> {
  return withApplication(command, async (application) => {
    const problems = await application.check({ onWarning: (warning) => tell(`Warning: ${describeProblem(warning)}`) });
    if (problems.length > 0) throw new DictumError(problems, { outcome: `${counted(problems.length, "error")}.` });
    tell("No errors.");
  });
}

function showPlan({ losses, obstacles, obstacleCount }: ApplyResult, allowLoss: boolean): void {
  print(
    ...listProblems(losses, losses.length, "loss", "Loss: "),
    ...listProblems(obstacles, obstacleCount, "obstacle", "In the way: "),
  );
  if (obstacleCount > 0) tell("This is only a plan. As the records stand, apply would refuse it.");
  else
    tell(
      `This is only a plan. To carry it out, run: dictum apply${losses.length > 0 || allowLoss ? " --allow-loss" : ""}`,
    );
}

function runApply(options: ApplyOptions & ParamOptions, command: Command): Promise<void> {
  return withApplication(command, async (application) => {
    const result = await application.apply({ ...options, params: options.param });
    const { steps, losses, transaction } = result;
    print(...steps.map(visible));
    if (steps.length === 0) return tell("The database already matches the dictionary.");
    if (options.plan) return showPlan(result, options.allowLoss ?? false);
    for (const line of listProblems(losses, losses.length, "loss", "Allowed: ")) tell(line);
    tell(`Applied (transaction ${transaction}).`);
  });
}

function runImport(source: string, options: SourceOptions, command: Command): Promise<void> {
  return withApplication(command, async (application) => {
    const { written, ...entries } = await application.import(inputPath(command, source), {
      ...options,
      data: options.data && inputPath(command, options.data),
    });
    for (const [what, names] of Object.entries(entries)) print(...names.map((name) => visible(`${what} the ${name}`)));
    tell(
      written.length > 0
        ? `Wrote ${written.join(", ")}. To make the database match, run: dictum apply`
        : "The dictionary already says all of this.",
    );
  });
}

function runWhereUsed(name: string, _options: object, command: Command): Promise<void> {
  const at = (place: Place | undefined): string => (place ? `${describePlace(place)}: ` : "");
  return withApplication(command, async (application) => {
    for (const { kind, name: found, file, place, uses } of await application.whereUsed(name)) {
      print(
        `${at(place)}the ${kind} ${file ? `${file}.` : ""}${found} is used by${uses.length > 0 ? ":" : " nothing else."}`,
      );
      print(...uses.map((use) => `  ${at(use.place)}${use.by}`));
    }
  });
}

function runGenerate(
  what: Generated | "codebook",
  name: string | undefined,
  { output, ...options }: CodebookOptions & GenerateOptions & { output?: string },
  command: Command,
): Promise<void> {
  return withApplication(command, async (application) => {
    if (what === "codebook") return application.codebook(outputOf(output, options.format ?? ""), { ...options, name });
    if (options.format || options.blank) refuse("bad-call", "--format and --blank are for a codebook");
    const text = await application.generate(what, name, options);
    if (output === undefined) process.stdout.write(text);
    else await writeText(output, text);
  });
}

export function addDictionaryCommands(program: Command): void {
  program
    .command("check")
    .description("list every error in the dictionary and the instruction files")
    .addHelpText("after", examples("-C town check"))
    .action(runCheck);

  program
    .command("apply")
    .description("make the database match the dictionary, without losing or breaking data")
    .option("--plan", "only tell what would happen, and which records are in the way")
    .option("--allow-loss", "let it drop fields and files that hold data; the journal keeps them")
    .addOption(paramOption())
    .addOption(reasonOption())
    .addHelpText("after", examples("apply --plan", 'apply --reason "Longer names"'))
    .action(runApply);

  const importing = program
    .command("import")
    .description("add another system's definitions to the dictionary")
    .argument("<source>", "whatever init --from takes")
    .option("--data <path>", "records that tell how the source's files are used; they are not loaded")
    .addOption(missingCodesOption())
    .option("--file <name>", "the name of its file, if not the source's")
    .option("--key <fields>", "the fields of its key, with commas between", listed)
    .option("--sheet <name>", "of a workbook, the one to read")
    .addHelpText("after", examples("import town.ddm", "import policy.cpy --encoding cp037 --key policy_no"));
  layingOut(importing).action(runImport);

  program
    .command("where-used")
    .description("list all that uses an element, file, field or other entry")
    .argument("<name>", "a name, or FILE.FIELD")
    .addHelpText("after", examples("where-used money", "where-used invoice.amount"))
    .action(runWhereUsed);

  program
    .command("generate")
    .description("write declarations for other programs")
    .addArgument(new Argument("<what>", "their language").choices([...GENERATED, "codebook"]))
    .argument("[name]", "one file, base or study, if not all; for cobol and pascal, an element too")
    .option("-o, --output <path>", "write to this file")
    .addOption(
      new Option("--section <part>", "cobol: only the SELECT, the FD or an SD with its record, or the record").choices([
        "select",
        "file",
        "sort",
        "storage",
      ]),
    )
    .addOption(
      new Option("--parameters <system>", "cobol, pascal: the standard parameters of its calls").choices([
        "image",
        "ksam",
        "vplus",
      ]),
    )
    .option("--element", "cobol, pascal: the name is an element's, though a file has it too")
    .option("--prefix <text>", "cobol: put this before the name of each field")
    .option("--aliases", "cobol: name fields by their aliases")
    .option("--no-masks", "cobol: do not make pictures of edit masks")
    .option("--qualify", "cobol: put the name of a set's base, or of a form's file, before its own")
    .option("--characters", "cobol: give the numbers of a form as PIC X")
    .option("--comments", "cobol, pascal: tell each entry's long name, responsibility and description")
    .option("--variables", "pascal: declare variables, and not types")
    .option("--set-security", "image: give classes only to sets, and none to items")
    .addOption(
      new Option("--format <format>", "of a codebook; by default markdown, or as the ending of -o says").choices(
        CODEBOOK_FORMATS,
      ),
    )
    .option("--blank", "in place of the codebook, forms to print and fill in")
    .addOption(paperOption())
    .addHelpText(
      "after",
      examples(
        "generate typescript -o files.ts",
        "generate cobol invoice --section file",
        "generate codebook pressure --blank -o forms.pdf",
      ),
    )
    .action(runGenerate);
}
