// `dshex check`.
import type { Schema } from "../../node.js";
import { type Command, CommandError, columns } from "../command.js";
import { type Input, printError } from "../excerpt.js";
import { SCHEMA_ARGUMENT, SCHEMA_FLAGS, readSchema } from "../inputs.js";
import { plural, print, printable } from "../terminal.js";

export const check: Command = {
  name: "check",
  summary: "Check a schema for errors and likely mistakes.",
  usage: "[options] SCHEMA...",
  notes:
    "Exits with 0 if every schema loads, with or without warnings, and with 2 if not.\n\nExample: dshex check shapes/*.shex",
  flags: { ...SCHEMA_ARGUMENT, ...SCHEMA_FLAGS },
  async run(args) {
    if (args.files.length === 0) throw new CommandError("SCHEMA is missing");
    let status = 0;
    for (const path of args.files) {
      try {
        const { schema, input } = await readSchema(args, path);
        print(
          `${input.place()}: ${plural(schema.shapes.length, "shape")}, ${plural(schema.warnings.length, "warning")}`,
        );
        printClasses(schema, input);
        schema.free();
      } catch (error) {
        printError(error);
        status = 2;
      }
    }
    return status;
  },
};

/** A line for each shape, and an excerpt for each constraint that can make validation slow. */
function printClasses(schema: Schema, input: Input): void {
  const classes = schema.classes();
  const names = new Map(classes.map(({ shape, name }) => [shape, printable(name)]));
  const rows = classes.map((shape): [string, string] => {
    const kinds = [
      shape.rbe0 && "RBE0",
      shape.singleOccurrence && "single-occurrence",
      shape.deterministic && "deterministic",
    ];
    const cause = shape.through ? `it depends on ${names.get(shape.through)}` : "constraints overlap";
    const time = shape.polynomial ? "polynomial" : `may not be polynomial, as ${cause}`;
    return [printable(shape.name), `${kinds.filter(Boolean).join(", ") || "general"}; ${time}`];
  });
  if (rows.length > 0) print(columns(rows));
  for (const { name, overlaps } of classes) {
    for (const { message, ranges } of overlaps) {
      print(`\n${input.place(ranges[0])}: ${printable(`in ${name}, ${message}`)}`);
      print(ranges.flatMap((range) => input.excerpt(range, "yellow")).join("\n"));
    }
  }
}
