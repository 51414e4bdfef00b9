#!/usr/bin/env node
// The `dshex` command: finds the subcommand, and turns what it throws into a message and a status.
import { init } from "../node.js";
import { Args, CommandError, columns, helpFor } from "./command.js";
import { check } from "./commands/check.js";
import { compare } from "./commands/compare.js";
import { convert } from "./commands/convert.js";
import { extract } from "./commands/extract.js";
import { fix } from "./commands/fix.js";
import { format } from "./commands/format.js";
import { infer } from "./commands/infer.js";
import { lsp } from "./commands/lsp.js";
import { ocl } from "./commands/ocl.js";
import { sparql } from "./commands/sparql.js";
import { trace } from "./commands/trace.js";
import { transform } from "./commands/transform.js";
import { types } from "./commands/types.js";
import { typing } from "./commands/typing.js";
import { validate } from "./commands/validate.js";
import { printError } from "./excerpt.js";
import { print } from "./terminal.js";
import { version } from "./version.js";

const COMMANDS = [
  validate,
  fix,
  typing,
  trace,
  check,
  format,
  convert,
  types,
  extract,
  transform,
  infer,
  compare,
  sparql,
  ocl,
  lsp,
];

const OVERVIEW = `dshex validates RDF with Shape Expressions (ShEx).

Usage: dshex COMMAND [options] FILE...

${columns(COMMANDS.map(({ name, summary }) => [name, summary]))}

\`dshex COMMAND --help\` says more, and \`dshex --version\` prints the version.`;

async function main([name, ...argv]: string[]): Promise<number> {
  if (name === "--version" || name === "-V") {
    print(version());
    return 0;
  }
  if (name === "help" && argv.length > 0) return main([argv[0], "--help"]);
  if (name === undefined || ["help", "--help", "-h"].includes(name)) {
    print(OVERVIEW, name === undefined ? process.stderr : process.stdout);
    return name === undefined ? 2 : 0;
  }
  const command = COMMANDS.find((command) => command.name === name);
  if (!command) throw new CommandError(`there is no command "${name}"; \`dshex --help\` lists them`);
  const args = new Args(command, argv);
  if (args.has("help")) {
    print(helpFor(command));
    return 0;
  }
  // The file is read sooner than the copy that the package keeps in JavaScript.
  await init(new URL("../dshex.wasm", import.meta.url));
  return command.run(args);
}

// A reader such as `head` may close the pipe early, which is no error.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") process.exit(2);
});

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  printError(error);
  process.exitCode = 2;
}
