// The paper's two matchers on one node, as its neighbourhood grows.
import { Graph, Schema } from "dshex";
import { duration, table } from "./format.js";

const CAP = 20_000_000;
const SCHEMA = "<S> { (<a> . ; <b> .)* }";

/** The seconds that each work takes at its best. They take turns, so that a slow spell hits all alike. */
function timed(...works: (() => unknown)[]): number[] {
  const round = (work: () => unknown) => {
    const start = performance.now();
    let times = 0;
    for (; performance.now() - start < 100; times++) work();
    return (performance.now() - start) / 1000 / times;
  };
  const rounds = Array.from({ length: 6 }, () => works.map(round));
  return works.map((_, index) => Math.min(...rounds.map((seconds) => seconds[index])));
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
    const [validating] = timed(() => schema.validate(graph, "<n>@<S>", { explain: false }));
    const trace = (maxBacktracking: number) => schema.trace(graph, "n", "S", { maxBacktracking });
    const { steps, backtracking } = trace(CAP);
    // A trace runs both matchers, so the time of one that may not backtrack is taken off.
    const [tracing, both] = timed(
      () => trace(0),
      () => trace(CAP),
    );
    const over = backtracking.status ? "" : "over ";
    row(
      ...[graph.size, steps.length].map((count) => count.toLocaleString("en")),
      duration(validating),
      over + backtracking.steps.toLocaleString("en"),
      over + duration(both - tracing),
    );
  }
}
