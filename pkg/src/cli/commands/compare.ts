// `dshex compare`.
import type { ShapeChange } from "../../node.js";
import type { Command } from "../command.js";
import { JSON_FLAG, SCHEMA_FLAGS, readSchema } from "../inputs.js";
import { type Style, plural, print, printJson, printText, printable, styled } from "../terminal.js";

/** A longer counterexample is cut short, except in JSON. */
const MAX_LINES = 40;

const STYLES: Record<ShapeChange["change"], Style> = {
  unchanged: "dim",
  wider: "green",
  added: "green",
  unknown: "yellow",
  narrower: "red",
  neither: "red",
  removed: "red",
};

const CONCLUSIONS = {
  yes: [0, "All that used to pass still does."],
  no: [1, "Some data that used to pass now fails."],
  unknown: [2, "Nothing was found to break, but that could not be proved."],
} as const;

export const compare: Command = {
  name: "compare",
  summary: "Tell whether a new version of a schema still accepts what the old one did.",
  usage: "[options] OLD NEW",
  notes:
    "Exits with 0 if all that used to pass still does, with 1 if some data now fails or a shape is gone,\n" +
    "and with 2 if that is unknown or there is an error.\n\n" +
    "Example: git show main:person.shex | dshex compare - person.shex",
  flags: {
    gains: { help: "also show data that used to fail and now passes" },
    ...JSON_FLAG,
    ...SCHEMA_FLAGS,
  },
  async run(args) {
    const [oldPath, newPath] = args.exactly("OLD", "NEW");
    const older = await readSchema(args, oldPath);
    const comparison = older.schema.compare((await readSchema(args, newPath)).schema);
    const [status, conclusion] = CONCLUSIONS[comparison.compatible];
    if (args.has("json")) {
      printJson(comparison);
      return status;
    }
    for (const { name, change } of comparison.shapes)
      print(`${styled(STYLES[change], change.padEnd(9))}  ${printable(name)}`);
    for (const shape of comparison.shapes) printEvidence(shape, args.has("gains"));
    print(`\n${conclusion}`);
    return status;
  },
};

function printEvidence({ name, backward, forward }: ShapeChange, showsGains: boolean): void {
  const directions = [
    [backward, true, "this used to pass, and now fails", "whether all that passed still does"],
    [forward, showsGains, "this used to fail, and now passes", "whether anything more passes"],
  ] as const;
  for (const [containment, isWanted, finding, question] of directions) {
    const { verdict, reason = "", counterexample } = containment ?? {};
    if (verdict === "unknown") print(`\n${printable(`${name}: it is unknown ${question}: ${reason}`)}`);
    if (!counterexample || !isWanted) continue;
    print(`\n${styled("bold", `${printable(name)}: ${finding}`)}\n  ${printable(reason)}\n`);
    const lines = counterexample.data.trimEnd().split("\n");
    const rest = lines.splice(MAX_LINES).length;
    if (rest > 0) lines.push(`# and ${plural(rest, "more line")}, which --json shows`);
    printText(lines.map((line) => line && `    ${line}`).join("\n"));
  }
}
