// The backtracking matcher's tree of splits, as in the paper's Figure 2, beside the derivatives' straight line.
import type { teaching } from "dshex";
import { useMemo, useState } from "preact/hooks";
import type { Value } from "../../worker/protocol";
import { counted, figure } from "../../text/counts";
import { Answered } from "../../ui/Diagnostics";
import {
  type Drawing,
  LINE,
  MARGIN,
  type Mark,
  type Span,
  arrow,
  clipped,
  spansOf,
  widthOf,
  withNotes,
  wrapped,
  write,
} from "./drawing";
import { type FigureProps, courseIn, useFigure } from "./figure";
import { Saving } from "./Saving";
import { Sheet, svgFile } from "./Sheet";

type Both = Value<"splits">;

const [FIRST_ROWS, MAX_ROWS] = [40, 320];
/** The longest expression in the line of derivatives, and in the tree. */
const [LINE_CHARACTERS, TREE_CHARACTERS] = [24, 44];
const MAX_LISTED = 8;
const [ROW, INDENT] = [20, 16];
const KEY =
  "Triples go by their numbers. E ≃ {1,2} asks whether they match E, and {1} ⊕ {2} is one way to split them.";

interface Twig {
  depth: number;
  spans: Span[];
}

function setOf(numbers: number[]): string {
  const isListed = numbers.length <= MAX_LISTED && numbers.every(Number.isFinite);
  return `{${isListed ? numbers.join(",") : counted(numbers.length, "triple")}}`;
}

function labelOf({ expression, parts, holds }: teaching.SplitRow): Span[] {
  const sign: Span =
    holds === undefined
      ? { text: "? ", colour: "muted" }
      : { text: holds ? "✓ " : "✗ ", colour: holds ? "good" : "bad" };
  if (!expression) return [sign, { text: parts.map(setOf).join(" ⊕ "), colour: "code-number" }];
  const text = clipped(spansOf(expression), TREE_CHARACTERS);
  return [sign, ...text, ...parts.map((part): Span => ({ text: ` ≃ ${setOf(part)}`, colour: "muted" }))];
}

/** The rows, with one more wherever some are left out. */
function twigsOf(rows: teaching.SplitRow[]): Twig[] {
  const gaps = new Map<number, Twig>();
  return rows.flatMap((row, at) => {
    const end = rows.findIndex(({ depth }, later) => later > at && depth <= row.depth);
    const lastBelow = rows
      .slice(0, end < 0 ? undefined : end)
      .findLastIndex(({ depth }) => depth === row.depth + 1);
    const label = labelOf(row);
    if (row.omitted > 0 && lastBelow > at) {
      const text = `✗ ${figure(row.omitted)} more`;
      gaps.set(lastBelow, { depth: row.depth + 1, spans: [{ text, colour: "bad" }] });
    } else if (row.omitted > 0) label.push({ text: "  ⋯", colour: "accent", isBold: true });
    return [gaps.get(at) ?? [], { depth: row.depth, spans: label }].flat();
  });
}

function drawTree(rows: teaching.SplitRow[], left: number, top: number): Drawing {
  const twigs = twigsOf(rows);
  const marks = twigs.flatMap(({ depth, spans }, at): Mark[] => {
    const [x, y] = [left + depth * INDENT, top + at * ROW];
    const parent = twigs.slice(0, at).findLastIndex((twig) => twig.depth < depth);
    const branch = `M${x - INDENT + 4},${top + parent * ROW + 8}V${y}H${x - 3}`;
    return [
      write(x, y, spans),
      ...(parent < 0 ? [] : [{ kind: "path", d: branch, pen: { colour: "line-strong" } } as const]),
    ];
  });
  const width = left + Math.max(...twigs.map(({ depth, spans }) => depth * INDENT + widthOf(spans)));
  return { width, height: top + twigs.length * ROW, marks };
}

function drawLine({ steps, truncated }: teaching.Derivation, top: number): Drawing {
  const marks: Mark[] = [];
  const x = MARGIN + 4;
  let [y, width] = [top, 0];
  const put = (left: number, spans: Span[]) => {
    marks.push(write(left, y, spans));
    width = Math.max(width, left + widthOf(spans));
    y += LINE;
  };
  for (const [at, { item, result }] of steps.entries()) {
    if (at > 0) {
      marks.push(...arrow(`M${x},${y - 7}v24`, { x, y }, { x, y: y + 17 }, { colour: "accent" }));
      y += 4;
      put(x + 10, clipped([{ text: `${at} ${item}`, colour: "accent" }], LINE_CHARACTERS));
      y += 4;
    }
    const lines = wrapped(spansOf(result), LINE_CHARACTERS);
    for (const line of lines.length > 2 ? [clipped(spansOf(result), LINE_CHARACTERS)] : lines)
      put(MARGIN, line);
  }
  const { nullable } = steps.at(-1)!;
  const verdict: Span = nullable
    ? { text: "✓ nullable", colour: "good" }
    : { text: "✗ not nullable", colour: "bad" };
  put(MARGIN, [truncated ? { text: "and so on", colour: "muted" } : verdict]);
  return { width, height: y, marks };
}

function draw({ rows, backtrackingSteps, derivation, derivativeSteps }: Both): Drawing {
  const hasGivenUp = rows[0].holds === undefined;
  const headings = [
    `Derivatives: ${counted(derivativeSteps, "step")}`,
    `Backtracking: ${hasGivenUp ? "given up after " : ""}${counted(backtrackingSteps, "step")}`,
  ].map((text): Span[] => [{ text, isBold: true }]);
  const [headingY, top] = [MARGIN + LINE / 2, MARGIN + 2 * LINE];
  const line = drawLine(derivation, top);
  const divide = Math.max(line.width, MARGIN + widthOf(headings[0])) + MARGIN;
  const tree = drawTree(rows, divide + MARGIN, top);
  const height = Math.max(line.height, tree.height);
  return {
    width: Math.max(tree.width, divide + MARGIN + widthOf(headings[1])) + MARGIN,
    height,
    marks: [
      write(MARGIN, headingY, headings[0]),
      write(divide + MARGIN, headingY, headings[1]),
      { kind: "path", d: `M${divide},${MARGIN}V${height - MARGIN}`, pen: { colour: "line-strong" } },
      ...line.marks,
      ...tree.marks,
    ],
  };
}

function Drawn({ both, title, showMore }: { both: Both; title: string; showMore?(): void }) {
  const drawing = useMemo(() => draw(both), [both]);
  const isCut = both.rows.some(
    ({ omitted, depth }, at) => omitted > 0 && !(both.rows[at + 1]?.depth > depth),
  );
  const heading = `Both matchers on ${title}`;
  return (
    <>
      <div class="caption figure-tools">
        <p>
          {isCut && "The tree goes on at each ⋯. "}
          {isCut && (
            <button class="link" aria-disabled={!showMore} onClick={showMore}>
              Show more of it
            </button>
          )}
        </p>
        <Saving
          files={{ SVG: () => svgFile({ drawing: withNotes(drawing, [[{ text: KEY }]]), title: heading }) }}
        />
      </div>
      <Sheet drawing={drawing} title={heading} />
      <p class="figure-notes muted">{KEY}</p>
    </>
  );
}

export function Splits({ frame, title }: FigureProps) {
  const [maxRows, setMaxRows] = useState(FIRST_ROWS);
  const answer = useFigure("splits", { frame: courseIn(frame), maxRows });
  const showMore = maxRows < MAX_ROWS ? () => setMaxRows(2 * maxRows) : undefined;
  return <Answered answer={answer}>{(both) => <Drawn {...{ both, title, showMore }} />}</Answered>;
}
