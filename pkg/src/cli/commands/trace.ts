// `dshex trace`.
import { type Graph, Names, type Report, type Trace, type TraceStep } from "../../node.js";
import type { Command } from "../command.js";
import { blamedOn } from "../excerpt.js";
import {
  DATA_FLAGS,
  JSON_FLAG,
  LABEL_FLAGS,
  SCHEMA_FILE,
  SCHEMA_FLAGS,
  WORK_FLAG,
  labelOptions,
  readGraph,
  readSchema,
} from "../inputs.js";
import { FOCUS_FLAGS, focusMap } from "../maps.js";
import { REMOTE_FLAGS, remoteOf } from "../remote.js";
import { plural, print, printJson, printable, styled } from "../terminal.js";

export const trace: Command = {
  name: "trace",
  summary: "Show the derivative of a shape after each of a node's triples.",
  usage: "--schema FILE --node NODE [--shape LABEL] [options] DATA",
  notes:
    "Exits with 0 if the node conforms, 1 if not, and 2 on an error.\n\nExample: dshex trace -s person.shex -n ex:mary --shape ex:Person people.ttl",
  flags: {
    ...SCHEMA_FILE,
    ...FOCUS_FLAGS,
    rules: { help: "show the rules of each step, and its derivative before simplification" },
    "max-steps": { value: "N", help: "stop after this many triples; default 1000" },
    ...JSON_FLAG,
    ...LABEL_FLAGS,
    ...DATA_FLAGS,
    ...SCHEMA_FLAGS,
    ...WORK_FLAG,
    ...REMOTE_FLAGS,
  },
  async run(args) {
    const remote = remoteOf(args);
    const map = focusMap(args, remote?.wikibase);
    const schemaPath = args.required("schema");
    const [dataPath] = remote ? [] : args.exactly("DATA");
    const { schema, input } = await readSchema(args, schemaPath, remote?.wikibase);
    const [labelling, maxWork] = [labelOptions(args, remote?.wikibase), args.count("max-work")];
    const blamed = <T>(ask: () => T | Promise<T>) => blamedOn(map, input, ask);

    async function validated(): Promise<{ graph: Graph; report: Report }> {
      const options = { ...labelling, maxWork };
      if (!remote) {
        const { graph } = await readGraph(args, dataPath);
        return { graph, report: await blamed(() => schema.validate(graph, map.text, options)) };
      }
      const fetched = await blamed(() => remote.fetch(schema, input, map.text, { ...options, traces: true }));
      await remote.save(fetched);
      return fetched;
    }

    const { graph, report } = await validated();
    const names = new Names({ schema, graph, ...labelling });
    map.report("warning", report.warnings);
    for (const { node, shape, reason } of report.results) {
      const options = { maxSteps: args.count("max-steps"), maxWork };
      const answer = await blamed(() => schema.trace(graph, node, shape, options));
      const title = printable(`${names.term(node)} as ${names.shape(shape)}`);
      if (args.has("json")) printJson(answer);
      else printTrace(answer, title, reason, (step) => linesOf(step, names, args.has("rules")));
    }
    return report.conforms ? 0 : 1;
  },
};

const IGNORED = {
  unmentioned: "the shape is open, and does not mention this predicate",
  extra: "EXTRA excuses it",
};

function linesOf(step: TraceStep, names: Names, withRules: boolean): string[] {
  const head = `${styled("cyan", "∂")} ${styled("bold", printable(names.triple(step.triple)))}`;
  if (step.ignored) return [head, styled("dim", `    ignored: ${IGNORED[step.ignored]}`)];
  const by = (rules: string[]) => rules.map((rule) => styled("dim", `      by ${rule}`));
  const working = [...by(step.rules), `  = ${printable(step.unsimplified)}`, ...by(step.simplifications)];
  return [
    head,
    ...(withRules ? working : []),
    `  = ${printable(step.derivative)}${step.nullable ? styled("dim", "   (nullable)") : ""}`,
  ];
}

function printTrace(
  answer: Trace,
  title: string,
  reason: string | undefined,
  lines: (step: TraceStep) => string[],
): void {
  const { start, steps, length, ignored, truncated, status, backtracking } = answer;
  print(`${styled("bold", title)}\n    ${printable(start)}`);
  for (const step of steps) print(lines(step).join("\n"));
  if (truncated) print(`… and ${plural(length - steps.length, "more triple")}`);
  print(
    `\n${styled(status === "conformant" ? "green" : "red", status)}${reason ? `: ${printable(reason)}` : ""}`,
  );
  print(
    `Derivatives take ${plural(length - ignored, "step")}; backtracking ${backtracking.status ? "takes" : "was stopped after"} ${backtracking.steps}.`,
  );
}
