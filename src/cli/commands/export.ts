import { type Command, Option } from "commander";
import { EXPORT_FORMATS, type ExportOptions } from "../../application/index.ts";
import { withData } from "../opening.ts";
import { examples } from "../options.ts";

export function addExportCommand(program: Command): void {
  program
    .command("export")
    .description("write a study or a file as CDISC ODM, as a REDCap data dictionary, or for R or SAS")
    .argument("[name]", "a study or a file; by default the only study, or if there is none, every file")
    .addOption(new Option("--format <format>", "by default odm").choices(EXPORT_FORMATS))
    .option("-o, --output <path>", "write to this file; for r and xpt, to this folder")
    .option("--zip", "write one zip file, with any notes inside it")
    .addHelpText("after", examples("export pressure -o pressure.xml", "export pressure --format r -o analysis"))
    .action(
      (name: string | undefined, { output, format, zip }: ExportOptions & { output?: string }, command: Command) =>
        withData(command, (application) => application.export(output ?? process.stdout, { name, format, zip })),
    );
}
