// How `extract` and `transform` print a graph.
import { SERIALIZE_FORMATS } from "../../choices.js";
import type { Graph, SerializeOptions } from "../../node.js";
import type { Args, Flag } from "../command.js";
import { printText } from "../terminal.js";

export const OUTPUT_FLAG: Record<string, Flag> = {
  output: { value: "F", choices: SERIALIZE_FORMATS, help: "the format to write, by default the first" },
};

export const printGraph = (graph: Graph, args: Args) =>
  printText(graph.serialize({ format: args.get<NonNullable<SerializeOptions["format"]>>("output") }));
