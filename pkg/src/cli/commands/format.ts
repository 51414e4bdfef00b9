// `dshex format`: tidies ShExC files.
import { formatSchema } from "../../node.js";
import { type Args, type Command, CommandError } from "../command.js";
import { printError } from "../excerpt.js";
import { readInput } from "../files.js";
import { encodedLike, replace } from "../rewrite.js";
import { print, printText } from "../terminal.js";

export const format: Command = {
  name: "format",
  summary: "Tidy ShExC, keeping its comments.",
  usage: "[--check] [--write] FILE...",
  notes: `With neither flag the formatted text is printed. A file with syntax errors is left as it is.
Exits with 1 if --check finds a file that is not formatted, and with 2 on an error.

Example: dshex format --write shapes/*.shex`,
  flags: {
    check: { help: "name the files that are not formatted" },
    write: { short: "w", help: "rewrite those files" },
  },
  async run(args) {
    if (args.files.length === 0) throw new CommandError("FILE is missing");
    if (args.has("write") && args.files.includes("-"))
      throw new CommandError("--write cannot rewrite standard input");
    let status = 0;
    for (const path of args.files) {
      try {
        const wasUntidy = await formatFile(args, path);
        if (wasUntidy && args.has("check")) status ||= 1;
      } catch (error) {
        printError(error);
        status = 2;
      }
    }
    return status;
  },
};

/** Says whether formatting changes the file. */
async function formatFile(args: Args, path: string): Promise<boolean> {
  const input = await readInput(path);
  const bytes = input.bytes as Uint8Array;
  const tidy = await input.blamed(["schema", "limit"], () => formatSchema(bytes));
  const isUntidy = tidy !== input.text;
  if (args.has("write")) {
    if (isUntidy) await replace(path, encodedLike(bytes, tidy));
  } else if (!args.has("check")) {
    // Anywhere but on a terminal this is the new file, and must not differ from it by an escape.
    if (process.stdout.isTTY) printText(tidy.replaceAll("\r\n", "\n"));
    else process.stdout.write(tidy);
    return isUntidy;
  }
  if (isUntidy) print(`${input.place()}: ${args.has("write") ? "formatted" : "not formatted"}`);
  return isUntidy;
}
