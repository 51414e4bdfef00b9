// The paper's two matchers on one node, as its neighbourhood grows.
import { Graph, Schema } from "dshex";
import { duration, table } from "./format.js";

const CAP = 20_000_000;
const SCHEMA = "<S> { (<a> . ; <b> .)* }";

/** What `work` gives, and the seconds that it takes once warm. */
function timed<T>(work: () => T): [T, number] {
  const round = () => {
    const start = performance.now();
    let times = 0;
    for (; performance.now() - start < 200; times++) work();
    return (performance.now() - start) / 1000 / times;
  };
  return [work(), Math.min(round(), round())];
}

export function backtracking(): void {
  const row = table(
    `\`${SCHEMA}\` on a node with one \`<b>\` too many`,
    ...["Triples", "Steps of `trace`", "`validate`", "Backtracking steps", "Backtracking"],
  );
  const schema = Schema.parse(SCHEMA);
  const values = (count: number) => Array.from({ length: count }, (_, value) => value).join();
  for (const pairs of [2, 3, 4, 5, 6, 50]) {
    const graph = Graph.parse(`<n> <a> ${values(pairs)} ; <b> ${values(pairs + 1)} .`);
    const [, validating] = timed(() => schema.validate(graph, "<n>@<S>", { explain: false }));
    const trace = (maxBacktracking: number) => schema.trace(graph, "n", "S", { maxBacktracking });
    const [[{ steps }, tracing], [{ backtracking }, both]] = [0, CAP].map((cap) => timed(() => trace(cap)));
    // A trace runs both matchers, so the time of one that may not backtrack is taken off.
    const over = backtracking.status ? "" : "over ";
    row(
      ...[graph.size, steps.length].map((count) => count.toLocaleString("en")),
      duration(validating),
      over + backtracking.steps.toLocaleString("en"),
      over + duration(both - tracing),
    );
  }
}
