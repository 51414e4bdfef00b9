// Lays boxes out, and joins them with labelled arrows.
import { graphlib, layout } from "@dagrejs/dagre";
import { curve, routeFor } from "../parts/layout";
import {
  type Box,
  type Drawing,
  LINE,
  MARGIN,
  type Mark,
  type Pen,
  type Point,
  arrow,
  clipped,
  widthOf,
} from "./drawing";

const [MAX_LABELS, MAX_CHARACTERS] = [4, 26];
const COMFORTABLE_WIDTH = 760;
/** How far a loop reaches out of its box. */
const LOOP = 26;

export interface Link {
  from: number;
  to: number;
  label: string;
  pen: Pen;
}

/** Links between the same two boxes share an arrow, in the heaviest of their pens. */
function bundlesOf(links: Link[]) {
  const groups = new Map<string, Link[]>();
  for (const link of links)
    groups.set(`${link.from} ${link.to}`, [...(groups.get(`${link.from} ${link.to}`) ?? []), link]);
  return Array.from(groups.values(), (group) => {
    const sorted = group.toSorted((a, b) => (b.pen.weight ?? 1) - (a.pen.weight ?? 1));
    const labels = sorted.map(({ label, pen }) =>
      clipped([{ text: label, colour: pen.colour }], MAX_CHARACTERS),
    );
    // The size is that of the labels in any order, so that a change of pens moves nothing.
    const width = Math.max(...labels.map(widthOf));
    if (labels.length > MAX_LABELS)
      labels.splice(MAX_LABELS - 1, Infinity, [
        {
          text: `+${labels.length - MAX_LABELS + 1}`,
          colour: "muted",
        },
      ]);
    return { ...sorted[0], labels, route: routeFor(width, labels.length) };
  });
}

/** Where the line from the centre of `box` to a point leaves it. A box as wide as it is high is taken for a circle. */
function edgeOf(box: Box, towards: Point): Point {
  const [dx, dy] = [towards.x - box.x, towards.y - box.y];
  const reach =
    box.width === box.height
      ? box.width / 2 / Math.hypot(dx, dy)
      : Math.min(box.width / 2 / Math.abs(dx), box.height / 2 / Math.abs(dy));
  return { x: box.x + dx * reach, y: box.y + dy * reach };
}

function loopOn(box: Box, pen: Pen): Mark[] {
  const [start, end] = [-1, 1].map((side) => edgeOf(box, { x: box.x + box.width / 2, y: box.y + side * 7 }));
  const turn = { x: end.x + LOOP * 1.2, y: box.y + 20 };
  return arrow(
    `M${start.x},${start.y}C${turn.x},${box.y - 20} ${turn.x},${turn.y} ${end.x},${end.y}`,
    turn,
    end,
    pen,
  );
}

type Size = Pick<Box, "width" | "height">;
type Network = Drawing & { boxes: Box[] };

/** The boxes in their places, and a drawing that has all but those. It runs downwards, unless sideways fits far better. */
export function network(sizes: Size[], links: Link[]): Network {
  const downwards = layOut(sizes, links, "TB");
  if (downwards.width <= COMFORTABLE_WIDTH) return downwards;
  const sideways = layOut(sizes, links, "LR");
  return sideways.width < 0.8 * downwards.width ? sideways : downwards;
}

function layOut(sizes: Size[], links: Link[], rankdir: "TB" | "LR"): Network {
  const graph = new graphlib.Graph();
  graph.setGraph({ rankdir, nodesep: 22, ranksep: 30, edgesep: 14, marginx: MARGIN, marginy: 2 * MARGIN });
  const bundles = bundlesOf(links);
  // A loop and its labels lie to the right of their box, in room that is laid out with it.
  const plots = sizes.map(({ width, height }, at) => {
    const loop = bundles.find(({ from, to }) => from === at && to === at)?.route;
    const plot = {
      x: 0,
      y: 0,
      width: width + (loop ? LOOP + 4 + loop.width : 0),
      height: Math.max(height, loop?.height ?? 0),
    };
    graph.setNode(String(at), plot);
    return plot;
  });
  for (const { from, to, route } of bundles) if (from !== to) graph.setEdge(String(from), String(to), route);
  layout(graph);

  const boxes = plots.map(({ x, y, width }, at) => ({
    ...sizes[at],
    x: x - (width - sizes[at].width) / 2,
    y,
  }));
  const arrows = bundles.flatMap(({ from, to, pen, route }) => {
    if (from === to) return loopOn(boxes[from], pen);
    const turns = route.points.slice(1, -1);
    const end = edgeOf(boxes[to], turns.at(-1)!);
    return arrow(curve([edgeOf(boxes[from], turns[0]), ...turns, end]), turns.at(-1)!, end, pen);
  });
  const texts = bundles.flatMap(({ from, to, labels, route }) => {
    const { x, y } =
      from === to ? { x: plots[from].x + (plots[from].width - route.width) / 2, y: plots[from].y } : route;
    const top = y - ((labels.length - 1) * LINE) / 2;
    return labels.map((label, at): Mark => ({
      kind: "text",
      x,
      y: top + at * LINE,
      spans: label,
      isLabel: true,
    }));
  });
  const { width = 0, height = 0 } = graph.graph();
  return { width, height, boxes, marks: [...arrows, ...texts] };
}
