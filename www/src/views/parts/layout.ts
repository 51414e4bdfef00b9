// Lays a neighbourhood out as cards joined by arcs: from left to right, or the way to a failure from the top down.
import { graphlib, layout } from "@dagrejs/dagre";
import type { Value } from "../../worker/protocol";
import { shortened } from "../../text/terms";

type Neighbourhood = Value<"neighbourhood">;
type Point = { x: number; y: number };

/** The text is monospaced, so that its width is known without measuring. */
const CHARACTER = 7.3;
export const [LINE, PADDING, TITLE] = [18, 10, 28];
const MAX_CHARACTERS = 32;

export interface Line {
  text: string;
  tone: "good" | "bad" | "plain" | "muted";
}

const clipped = (text: string) =>
  text.length > MAX_CHARACTERS ? `${text.slice(0, MAX_CHARACTERS - 1)}…` : text;
const clippedName = (name: string) => shortened(name, MAX_CHARACTERS);

function linesOf({
  shapes,
  missed,
  isTyped,
  values,
  hidden,
  isCut,
}: Neighbourhood["nodes"][number]): [labels: Line[], values: Line[]] {
  const labels: Line[] = shapes.slice(0, 3).map((name) => ({ text: `✓ ${clippedName(name)}`, tone: "good" }));
  if (shapes.length > 3) labels.push({ text: `✓ and ${shapes.length - 3} more`, tone: "good" });
  if (missed) labels.push({ text: `✗ ${clippedName(missed)}`, tone: "bad" });
  if (labels.length === 0 && isTyped) labels.push({ text: "no shape", tone: "muted" });
  const rest = values.map(({ text, fails }): Line => ({
    text: clipped(fails ? `✗ ${text}` : text),
    tone: fails ? "bad" : "plain",
  }));
  if (hidden > 0) rest.push({ text: `${hidden}${isCut ? " or" : ""} more…`, tone: "muted" });
  return [labels, rest];
}

/** An edge with room for its labels. The layout fills in their place, and the points that it goes through. */
export function routeFor(width: number, lines: number) {
  return { x: 0, y: 0, width, height: lines * LINE, labelpos: "c" as const, points: [] as Point[] };
}

/** A smooth path that is guided by `points`. */
export function curve([first, ...rest]: Point[]): string {
  const turns = rest.slice(0, -1).map(({ x, y }, at) => {
    const next = rest[at + 1];
    const end = at === rest.length - 2 ? next : { x: (x + next.x) / 2, y: (y + next.y) / 2 };
    return `Q${x},${y} ${end.x},${end.y}`;
  });
  return `M${first.x},${first.y} ${turns.join(" ") || `L${rest[0].x},${rest[0].y}`}`;
}

export function layOut({ nodes, arcs, isWayAlone }: Neighbourhood) {
  const graph = new graphlib.Graph({ multigraph: true });
  graph.setGraph({
    rankdir: isWayAlone ? "TB" : "LR",
    nodesep: 22,
    ranksep: 36,
    edgesep: 14,
    marginx: 16,
    marginy: 16,
  });
  // The order is that of the names, so that choosing another node of the same picture moves nothing.
  const cards = nodes
    .toSorted((a, b) => a.id.localeCompare(b.id, "en", { numeric: true }))
    .map((node) => {
      const title = node.isWay ? clipped(node.name) : clippedName(node.name);
      const [labels, values] = linesOf(node);
      const longest = Math.max(title.length, ...[...labels, ...values].map(({ text }) => text.length));
      const height = TITLE + labels.length * LINE + (values.length > 0 ? values.length * LINE + PADDING : 0);
      const box = { x: 0, y: 0, width: longest * CHARACTER + 2 * PADDING, height };
      graph.setNode(node.id, box);
      return { node, title, labels, values, box };
    });
  // Arcs between the same two nodes share a line, and stack their labels on it.
  const bundles = new Map<string, typeof arcs>();
  for (const arc of arcs) {
    const key = JSON.stringify([arc.from, arc.to, arc.fails]);
    bundles.set(key, [...(bundles.get(key) ?? []), arc]);
  }
  const routes = [...bundles.keys()].sort().map((key) => {
    const bundle = bundles.get(key)!;
    const [{ from, to, fails }] = bundle;
    const labels = bundle.map(({ label }) => (fails ? "✗ " : "") + clippedName(label));
    const width = Math.max(...labels.map((label) => label.length)) * CHARACTER;
    const route = routeFor(width, labels.length);
    graph.setEdge(from, to, route, key);
    return { labels, fails, route };
  });
  layout(graph);
  const { width = 0, height = 0 } = graph.graph();
  return {
    width,
    height,
    cards,
    lines: routes.map(({ labels, fails, route }) => ({
      labels,
      fails,
      x: route.x,
      y: route.y,
      path: curve(route.points),
    })),
  };
}
