// The paper's two matchers on one node, as its neighbourhood grows.
import { Graph, Schema } from "dshex";
import { duration, table } from "./format.js";

const CAP = 20_000_000;
const SCHEMA = "<S> { (<a> . ; <b> .)* }";

function timed<T>(work: () => T, times: number): [T, number] {
  const start = performance.now();
  for (let i = 1; i < times; i++) work();
  return [work(), (performance.now() - start) / 1000 / times];
}

export function backtracking(): void {
  const row = table(
    `\`${SCHEMA}\` on a node with one \`<b>\` too many`,
    ...["Triples", "Derivatives taken", "`validate`", "Backtracking steps", "Backtracking"],
  );
  const schema = Schema.parse(SCHEMA);
  const values = (count: number) => Array.from({ length: count }, (_, value) => value).join();
  for (const pairs of [1, 2, 3, 4, 5, 6, 7, 50, 500]) {
    const graph = Graph.parse(`<n> <a> ${values(pairs)} ; <b> ${values(pairs + 1)} .`);
    const [, validating] = timed(() => schema.validate(graph, "<n>@<S>", { explain: false }), 20_000);
    const trace = (maxBacktracking: number) => schema.trace(graph, "n", "S", { maxBacktracking, maxSteps: 2000 });
    const [[{ steps }, tracing], [{ backtracking }, both]] = [0, CAP].map((cap) => timed(() => trace(cap), 1));
    const over = backtracking.status ? "" : "over ";
    row(
      ...[graph.size, steps.length].map((count) => count.toLocaleString("en")),
      duration(validating),
      over + backtracking.steps.toLocaleString("en"),
      over + duration(Math.max(both - tracing, 1e-6)),
    );
  }
}
