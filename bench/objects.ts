// Reading each conformant node as an object, against validating the same nodes.
import { Graph, Schema, init } from "dshex";
import { duration, ratio, table } from "./format.js";
import { type Job, firstOf } from "./jobs.js";

const RUNS = 5;

function medianSeconds(work: () => unknown): number {
  const once = () => {
    const start = performance.now();
    work();
    return (performance.now() - start) / 1000;
  };
  return Array.from({ length: RUNS }, once).sort((a, b) => a - b)[RUNS >> 1];
}

export async function objects(job: Job): Promise<void> {
  await init();
  const texts = firstOf(job);
  const [schema, graph] = [Schema.parse(texts.schema), Graph.parse(texts.data)];
  const pairs = schema
    .validate(graph, texts.map)
    .results.filter(({ status }) => status === "conformant")
    .map(({ node, shape }) => ({ node, shape }));
  const reading = medianSeconds(() => pairs.map(({ node, shape }) => schema.read(graph, node, shape)));
  const row = table(
    `The conformant nodes of ${job.name}`,
    "Validated",
    "`validate`",
    "`read` of each",
    "Ratio",
  );
  for (const [how, validate] of [
    ["each by itself", () => pairs.map((pair) => schema.validate(graph, [pair]))],
    ["in one call", () => schema.validate(graph, pairs)],
  ] as const) {
    const validating = medianSeconds(validate);
    row(how, duration(validating), duration(reading), ratio(reading, validating));
  }
}
