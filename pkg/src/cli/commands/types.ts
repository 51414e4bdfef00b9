// `dshex types`.
import type { Command } from "../command.js";
import { SCHEMA_ARGUMENT, SCHEMA_FLAGS, readSchema } from "../inputs.js";
import { printText } from "../terminal.js";

export const types: Command = {
  name: "types",
  summary: "Write the TypeScript types of what `schema.read` gives.",
  usage: "[options] SCHEMA",
  notes: "Example: dshex types person.shex > person.ts",
  flags: { ...SCHEMA_ARGUMENT, ...SCHEMA_FLAGS },
  async run(args) {
    const { schema, input } = await readSchema(args, args.exactly("SCHEMA")[0]);
    printText(await input.blamed(["schema", "limit"], () => schema.toTypeScript()));
    return 0;
  },
};
