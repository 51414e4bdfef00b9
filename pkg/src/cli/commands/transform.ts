// `dshex transform`.
import { Graph, Names, type Schema, ShexError, type Term } from "../../node.js";
import { type Args, type Command, CommandError } from "../command.js";
import { type Input, InputError, blamedOn } from "../excerpt.js";
import { DATA_FLAGS, SCHEMA_FILE, SCHEMA_FLAGS, WORK_FLAG, readGraph, readSchema } from "../inputs.js";
import { FOCUS_FLAGS, bracketed, focusMap, labelOf } from "../maps.js";
import { printable } from "../terminal.js";
import { OUTPUT_FLAG, printGraph } from "./graph-output.js";

/** Each value is written as in Turtle, with the prefixes of the output schema. */
function variablesOf(args: Args, to: Schema): Record<string, Term> {
  const termOf = (name: string, written: string) => {
    try {
      const triples = Graph.parse(`[] a ${written} .`, { prefixes: to.outline().prefixes }).triples();
      if (triples.length === 1) return triples[0].object;
    } catch (error) {
      if (!(error instanceof ShexError)) throw error;
    }
    throw new CommandError(
      `--variable ${printable(name)} needs one term as Turtle writes it, such as '"text"', 7 or ex:a`,
    );
  };
  return Object.fromEntries(
    args.pairs("variable", "first").map(([name, value]) => [name, termOf(name, value)]),
  );
}

/** Ties an error of `transform` to the schema that its place is in. */
function placed(error: unknown, from: Input, to: Input): unknown {
  if (!(error instanceof ShexError) || error.kind === "usage") return error;
  return new InputError(error.diagnostics[0].args?.schema === "to" ? to : from, error.diagnostics);
}

export const transform: Command = {
  name: "transform",
  summary: "Build a graph of another schema from a node, by ShExMap.",
  usage: "--schema FILE --node NODE --to FILE [options] DATA",
  notes: `The first schema's %Map:{ … %} actions bind variables, and those of the second use them.

Example: dshex transform -s fhir.shex -n ex:bp1 --to clinic.shex --root ex:reading1 bp.ttl`,
  flags: {
    ...SCHEMA_FILE,
    ...FOCUS_FLAGS,
    to: { value: "FILE", help: "the output schema" },
    "to-shape": { value: "LABEL", help: "the shape to build; by default its start shape, or the only one" },
    root: { value: "NODE", help: "the node to build, as an IRI or a prefixed name; by default --node" },
    variable: { value: "NAME=TERM", repeats: true, help: "a static variable, with a term as in Turtle" },
    ...OUTPUT_FLAG,
    ...DATA_FLAGS,
    ...SCHEMA_FLAGS,
    ...WORK_FLAG,
  },
  async run(args) {
    const [map, maxWork] = [focusMap(args), args.count("max-work")];
    const { schema, input } = await readSchema(args, args.required("schema"));
    const { schema: to, input: toInput } = await readSchema(args, args.required("to"));
    const { graph } = await readGraph(args, args.exactly("DATA")[0]);
    // The engine reads the node and the shape, as it does for every other command.
    const { results } = await blamedOn(map, input, () =>
      schema.validate(graph, map.text, { maxWork, explain: false }),
    );
    if (results.length !== 1) throw new CommandError(`--node must name one node, and not ${results.length}`);
    const [{ node, shape }] = results;
    const root = args.get("root");
    const options = {
      to,
      toShape: labelOf(to, args.get("to-shape"), "--to-shape"),
      root: root === undefined ? node : new Names({ schema: to, graph }).labelOf(bracketed(root)),
      variables: variablesOf(args, to),
      maxWork,
    };
    try {
      const built = schema.transform(graph, node, shape, options);
      toInput.report("warning", built.warnings);
      printGraph(built, args);
    } catch (error) {
      throw placed(error, input, toInput);
    }
    return 0;
  },
};
