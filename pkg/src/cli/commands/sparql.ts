// `dshex sparql`.
import type { Command } from "../command.js";
import { SCHEMA_ARGUMENT, SCHEMA_FLAGS, readSchema } from "../inputs.js";
import { labelOf } from "../maps.js";
import { printText } from "../terminal.js";

export const sparql: Command = {
  name: "sparql",
  summary: "Write a SPARQL query for the subjects that conform to a shape.",
  usage: "[options] SCHEMA",
  notes:
    "Exits with 2, naming each part, if SPARQL cannot express the shape.\n\nExample: dshex sparql --shape :Person person.shex > person.rq",
  flags: {
    shape: { value: "LABEL", help: "an IRI or a prefixed name; by default the start shape, or the only one" },
    nonconformant: { help: "select the subjects that do not conform" },
    ...SCHEMA_ARGUMENT,
    ...SCHEMA_FLAGS,
  },
  async run(args) {
    const { schema, input } = await readSchema(args, args.exactly("SCHEMA")[0]);
    const [shape, status] = [
      labelOf(schema, args.get("shape")),
      args.has("nonconformant") ? "nonconformant" : "conformant",
    ] as const;
    printText(await input.blamed(["schema", "limit"], () => schema.toSparql(shape, { status })));
    return 0;
  },
};
