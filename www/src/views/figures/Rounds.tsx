// The fixed point, round by round, on the graph.
import type { teaching } from "dshex";
import { useMemo } from "preact/hooks";
import { useAnswer } from "../../engine/useAnswer";
import { shortened } from "../../text/terms";
import { go, state, useStore } from "../../state/store";
import type { Pair } from "../../work/work";
import { Badge, Empty } from "../../ui/controls";
import { Answered } from "../../ui/Diagnostics";
import { StepBar } from "../parts/StepBar";
import {
  type Drawing,
  LINE,
  type Mark,
  type Pen,
  type Span,
  clipped,
  widthOf,
  withNotes,
  write,
} from "./drawing";
import { network } from "./network";
import { Saving } from "./Saving";
import { Sheet, svgFile } from "./Sheet";

type Typed = teaching.Rounds["pairs"][number];

const [PADDING, MAX_CHARACTERS] = [10, 26];

/** The last round is the one in which nothing is lost. */
const lastRound = ({ pairs }: teaching.Rounds) =>
  1 + Math.max(0, ...pairs.map(({ loss }) => loss?.round ?? 0));

/** The end of an IRI tells most, and the beginning of anything else. */
const titleOf = (name: string) =>
  clipped([{ text: name[0] === "<" ? shortened(name, MAX_CHARACTERS) : name, isBold: true }], MAX_CHARACTERS);

function lineOf({ shape, loss }: Typed, round: number, isFinal: boolean): Span[] {
  const text = shortened(shape, MAX_CHARACTERS);
  if (!loss || loss.round > round) {
    return isFinal ? [{ text: `✓ ${text}`, colour: "good" }] : [{ text: `? ${text}`, colour: "accent" }];
  }
  const look =
    loss.round === round ? ({ colour: "bad", isBold: true } as const) : ({ colour: "muted" } as const);
  return [
    { text: "✗ ", ...look },
    { text, decoration: "line-through", ...look },
  ];
}

function draw(rounds: teaching.Rounds, round: number): Drawing {
  const { nodes, arcs, pairs } = rounds;
  const losses = pairs.filter(({ loss }) => loss?.round === round);
  const cards = nodes.map((name, at): Span[][] => [
    titleOf(name),
    ...pairs
      .filter(({ node }) => node === at)
      .map((pair) => lineOf(pair, round, round === lastRound(rounds))),
  ]);
  const sizes = cards.map((lines) => ({
    width: Math.max(...lines.map(widthOf)) + 2 * PADDING,
    height: lines.length * LINE + PADDING,
  }));
  const carriesLoss = (a: number, b: number) =>
    losses.some(({ node, loss }) => node === a && loss?.after === b);
  const links = arcs.map(({ from, to, predicate }) => {
    const pen: Pen = carriesLoss(from, to) ? { colour: "bad", weight: 2 } : { colour: "muted" };
    return { from, to, label: predicate, pen };
  });
  const { boxes, marks, ...size } = network(sizes, links);
  const drawCard = (lines: Span[][], at: number): Mark[] => {
    const [box, loses] = [boxes[at], losses.some(({ node }) => node === at)];
    const [left, top] = [box.x - box.width / 2 + PADDING, box.y - ((lines.length - 1) * LINE) / 2];
    const pen: Pen = { colour: loses ? "bad" : "line-strong" };
    return [
      { kind: "box", ...box, radius: 8, pen, fill: loses ? "bad-soft" : "surface", isCurrent: loses },
      ...lines.map((line, row) => write(left, top + row * LINE, line)),
    ];
  };
  return { ...size, marks: [...marks, ...cards.flatMap(drawCard)] };
}

/** What happens in a round, in sentences. */
function account(rounds: teaching.Rounds, round: number): string[] {
  const { nodes, pairs, hasAllShapes, isStratified } = rounds;
  if (round === 0) {
    const start = hasAllShapes
      ? "every shape"
      : "the shapes that validation asks of it, since the schema has so many";
    return [
      `Every node starts with ${start}. Each round checks them all against what the round before has left.`,
      ...(isStratified
        ? ["A shape that negates another, by NOT or EXTRA, waits until that one has settled."]
        : []),
    ];
  }
  if (round === lastRound(rounds)) return ["Nothing more is lost. What stands is the greatest fixed point."];
  return pairs
    .filter(({ loss }) => loss?.round === round)
    .map(
      ({ node, shape, loss }) =>
        `${nodes[node]} loses ${shape}, because ${loss!.reason.replace(/[^?]$/, "$&.")}`,
    );
}

function Drawn({ rounds }: { rounds: teaching.Rounds }) {
  const last = lastRound(rounds);
  const round = Math.min(useStore("place").place.round ?? 0, last);
  const drawing = useMemo(() => draw(rounds, round), [rounds, round]);
  const sentences = account(rounds, round);
  const lost = rounds.pairs.filter(({ loss }) => loss?.round === round).length;
  const title = `Round ${round} of ${last} of the fixed point`;
  const notes = [[{ text: title, isBold: true }], ...sentences.map((text) => [{ text }])];
  return (
    <>
      <StepBar
        noun="round"
        position={round}
        last={last}
        now={() => state.place.round ?? 0}
        moveTo={(round) => go({ round })}
      >
        {round === last && <Badge tone="good">fixed point</Badge>}
        {lost > 0 && <Badge tone="bad">{lost} lost</Badge>}
      </StepBar>
      <div class="caption figure-tools">
        <p>
          {rounds.hasAllNodes
            ? "A shape with ? is only assumed."
            : "The selected node, and the nearest that it depends on."}
        </p>
        <Saving files={{ SVG: () => svgFile({ drawing: withNotes(drawing, notes), title }) }} />
      </div>
      <Sheet drawing={drawing} title={title} />
      <div class="figure-notes reasons" role="status" aria-label="What happens in this round" tabIndex={0}>
        {sentences.map((sentence) => (
          <p>{sentence}</p>
        ))}
      </div>
    </>
  );
}

export function Rounds({ node, shape }: Pair) {
  return (
    <Answered answer={useAnswer("rounds", { node, shape })}>
      {(rounds) =>
        rounds.nodes.length > 0 ? <Drawn rounds={rounds} /> : <Empty>The data has no nodes.</Empty>
      }
    </Answered>
  );
}
