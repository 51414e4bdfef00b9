// `dshex convert`.
import { SCHEMA_FORMATS } from "../../choices.js";
import { type SchemaFormat, convertSchema } from "../../node.js";
import type { Command } from "../command.js";
import { readInput } from "../files.js";
import { SCHEMA_ARGUMENT, SYNTAX_FLAGS, syntaxOptions } from "../inputs.js";
import { printText } from "../terminal.js";

export const convert: Command = {
  name: "convert",
  summary: "Write a schema in another notation.",
  usage: "--to FORMAT [options] SCHEMA",
  notes:
    "The 2014 syntax comes out as ShEx 2. Comments are not kept; `dshex format` keeps them.\n\nExample: dshex convert --to shexj person.shex > person.json",
  flags: {
    to: { value: "FORMAT", choices: SCHEMA_FORMATS, help: "what to write" },
    ...SCHEMA_ARGUMENT,
    ...SYNTAX_FLAGS,
  },
  async run(args) {
    const options = { ...syntaxOptions(args), to: args.required<SchemaFormat>("to") };
    const input = await readInput(args.exactly("SCHEMA")[0]);
    printText(
      await input.blamed(["schema", "limit"], () => convertSchema(input.bytes as Uint8Array, options)),
    );
    return 0;
  },
};
