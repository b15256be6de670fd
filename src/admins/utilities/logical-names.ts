// The commands on logical names. There is one table of them, which lasts for the job.

import { fitsPattern, translated } from "../../procedures/index.ts";
import { refuse } from "../../values/index.ts";
import type { Command } from "../commands/workshop.ts";
import { fault } from "../desk.ts";

const TABLES = ["PROCESS", "DESKTOP", "SYSTEM", "GROUP", "JOB", "NOLOG"];
const MEND = "Put a value that holds blanks in quotes.";
const LISTED = /^\s*(?:-t[psd]\s+)?(\S+)\s+(\S.*?)\s*$/i;

/** Without the choice of a table. Only what stands before the name is a switch, since a value may begin with `-` too. */
function parted(words: readonly string[], known = ""): { switches: string; operands: string[] } {
  const isTable = (word: string, least: number): boolean =>
    word.length > least && /^[-/]/.test(word) && TABLES.some((table) => table.startsWith(word.slice(1).toUpperCase()));
  const operands = [...words];
  let switches = "";
  while (/^[-/]/.test(operands[0] ?? "")) {
    const word = operands.shift() as string;
    if (/^.t$/i.test(word)) operands.shift();
    else if (word.length === 2 && known.includes(word[1].toUpperCase())) switches += word[1].toUpperCase();
    else if (!/^.t[psde]$/i.test(word) && !isTable(word, 1)) refuse("bad-source", `this command has no switch ${word}`);
  }
  return { switches, operands: operands.filter((word, at) => at < 2 || !isTable(word, 1)) };
}

function oneName(usage: string, operands: readonly string[]): string {
  return operands.length === 1 ? operands[0] : refuse("bad-source", `it is written ${usage}`);
}

export const LCR: Command = {
  takesText: true,
  async plan({ logicals, shelf }, call) {
    const { operands } = parted(call.operands);
    if (operands.length === 2) return async () => logicals.assign(operands[0], operands[1]);
    if (operands.length !== 1 || !operands[0].startsWith("@"))
      refuse("bad-source", "it is written AdmLcr NAME VALUE, or AdmLcr @FILE", MEND);
    const path = shelf.need(operands[0].slice(1), "file of logical names", []);
    const listed = (await shelf.linesOf(path)).flatMap((line, at) =>
      /^\s*([*!]|$)/.test(line)
        ? []
        : [LISTED.exec(line) ?? fault({ path, line: at + 1 }, "expected a name and its value")],
    );
    return async () => {
      for (const [, name, value] of listed)
        logicals.assign(
          name,
          value
            .replace(/^"(.*)"$/, "$1")
            .replace(/%(\w+)%/g, (whole, variable: string) => logicals.get(variable) ?? whole),
        );
    };
  },
};

export const ASSIGN: Command = {
  takesText: true,
  qualifiers: TABLES,
  async plan({ logicals }, { operands: [value, name, extra] }) {
    if (!name || extra !== undefined) refuse("bad-source", "it is written ASSIGN VALUE NAME", MEND);
    return async () => logicals.set(name, value);
  },
};

export const LDL: Command = {
  async plan({ logicals }, call) {
    const wanted = oneName(
      "AdmLdl NAME",
      parted(call.operands).operands.filter((word, at) => at === 0 || word[0] !== "/"),
    ).replaceAll("$", "_");
    return async () => {
      // The rest of the environment is the host's, and a pattern leaves it alone.
      const known = [
        ...Object.keys(logicals.assigned),
        ...Object.keys(logicals.environment).filter((name) => /^([AL]|ADM)_/i.test(name)),
      ];
      for (const name of wanted.includes("*") ? known.filter((each) => fitsPattern(wanted, each)) : [wanted])
        logicals.set(name, undefined);
    };
  },
};

export const LTR: Command = {
  dependsOnTheRun: true,
  async plan({ logicals, print }, call) {
    const { switches, operands } = parted(call.operands, "F");
    const name = oneName("AdmLtr NAME", operands);
    return async () => {
      const value = logicals.get(name);
      if (value !== undefined) print(switches ? translated(value, logicals) : value);
    };
  },
};

/** Only those that the job has assigned: the environment may hold secrets, and a job's log is kept. */
export const LSH: Command = {
  dependsOnTheRun: true,
  async plan({ logicals, print }, call) {
    const { switches, operands } = parted(call.operands, "FL");
    const begun = `${oneName("AdmLsh [BEGINNING]", operands.length > 0 ? operands : [""]).replaceAll("$", "_")}*`;
    return async () => {
      for (const name of Object.keys(logicals.assigned).toSorted()) {
        const value = logicals.get(name);
        if (value !== undefined && fitsPattern(begun, name))
          print(
            `${switches.includes("L") ? "-tP " : ""}${name} ${switches.includes("F") ? translated(value, logicals) : value}`,
          );
      }
    };
  },
};
