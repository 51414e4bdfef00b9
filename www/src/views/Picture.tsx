// A picture of the graph around the selected node, with each node's shapes and the arcs that fail.
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Value } from "../worker/protocol";
import { useAnswer } from "../engine/useAnswer";
import { select, useStore, useTrail } from "../state/store";
import type { Pair } from "../work/work";
import "../styles/picture.css";
import { IconButton } from "../ui/controls";
import { counted } from "../text/counts";
import { Answered } from "../ui/Diagnostics";
import { Splitter } from "../ui/Splitter";
import { useViewport } from "../ui/useViewport";
import { NoPair } from "./parts/Beginning";
import { Explanation } from "./Explanation";
import { LINE, type Line, PADDING, TITLE, layOut } from "./parts/layout";
import { PairPicker } from "./parts/PairPicker";
import { TypingMode } from "./Typing";

/** A picture shrinks to fit, but not so far that it cannot be read. */
const SMALLEST_FIT = 0.75;
/** The way to a failure is worth seeing whole, even if small. */
const SMALLEST_WAY = 0.5;

const Lines = ({ lines, top }: { lines: Line[]; top: number }) =>
  lines.map(({ text, tone }, at) => (
    <text key={at} class={tone} x={PADDING} y={top + at * LINE}>
      {text}
    </text>
  ));

function Card({ card, isChosen }: { card: ReturnType<typeof layOut>["cards"][number]; isChosen: boolean }) {
  const {
    node,
    title,
    labels,
    values,
    box: { x, y, width, height },
  } = card;
  const divide = TITLE + labels.length * LINE;
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    select(node.pair);
  };
  return (
    <g
      class={`card ${node.missed || node.values.some(({ fails }) => fails) ? "missed" : ""}`}
      transform={`translate(${x - width / 2} ${y - height / 2})`}
      role="button"
      tabindex={0}
      aria-pressed={isChosen}
      onClick={() => select(node.pair)}
      onKeyDown={onKeyDown}
    >
      <rect width={width} height={height} rx={8} />
      <text class="name" x={PADDING} y={19}>
        {title}
      </text>
      <Lines lines={labels} top={TITLE + 9} />
      {values.length > 0 && <path d={`M0,${divide}h${width}`} />}
      <Lines lines={values} top={divide + LINE} />
    </g>
  );
}

/** A mouse drags the picture, as a finger does by itself. */
function pan({ buttons, pointerType, currentTarget, movementX, movementY }: PointerEvent): void {
  if (buttons === 1 && pointerType === "mouse") (currentTarget as Element).scrollBy(-movementX, -movementY);
}

interface DrawingProps {
  around: Value<"neighbourhood">;
  focus: Pair;
  setWide(isWide: boolean): void;
}

function Drawing({ around, focus, setWide }: DrawingProps) {
  const { width, height, cards, lines } = useMemo(() => layOut(around), [around]);
  const viewport = useViewport();
  const [zoom, setZoom] = useState(1);
  const fit = Math.min(1, viewport.width / width, viewport.height / height);
  const unzoomed = Math.max(around.isWayAlone ? SMALLEST_WAY : SMALLEST_FIT, fit);
  const scale = zoom * unzoomed;
  useLayoutEffect(() => {
    const box = cards.find(({ node }) => node.pair.node === focus.node)?.box;
    const frame = viewport.ref.current!;
    if (box) frame.scrollTo(box.x * scale - frame.clientWidth / 2, box.y * scale - frame.clientHeight / 2);
  }, [cards, scale]);
  return (
    <>
      <div class="drawing">
        <div class="caption spread">
          <p>
            {around.isWayAlone
              ? "The way to what fails."
              : !around.isWhole
                ? `The nearest ${cards.length} of ${counted(around.total, "node")}. Select one to look around it.`
                : "Select a node to see why it has a shape, or why not."}{" "}
            {around.hasWay && (
              <button class="link" onClick={() => setWide(around.isWayAlone)}>
                {around.isWayAlone ? "Show what is around it" : "Show only the way to what fails"}
              </button>
            )}
          </p>
          <span class="zoom">
            <IconButton
              icon="dash"
              label="Zoom out"
              isIdle={zoom < 0.3}
              onClick={() => setZoom(zoom / 1.25)}
            />
            <IconButton icon="plus" label="Zoom in" isIdle={zoom > 2} onClick={() => setZoom(zoom * 1.25)} />
            <IconButton icon="fit" label="Show the whole picture" onClick={() => setZoom(fit / unzoomed)} />
          </span>
        </div>
        <div class="picture" ref={viewport.ref} onPointerMove={pan}>
          <svg
            role="group"
            aria-label="The graph"
            viewBox={`0 0 ${width} ${height}`}
            width={Math.floor(width * scale)}
            height={Math.floor(height * scale)}
          >
            {["arc", "arc fails"].map((kind, at) => (
              <marker
                key={kind}
                id={`arrow-${at}`}
                class={kind}
                viewBox="0 0 8 8"
                refX={8}
                refY={4}
                markerWidth={9}
                markerHeight={9}
                markerUnits="userSpaceOnUse"
                orient="auto"
              >
                <polygon points="0,0 8,4 0,8" />
              </marker>
            ))}
            {lines.map(({ path, fails, labels, x, y }) => (
              <g class={fails ? "arc fails" : "arc"}>
                <path d={path} marker-end={`url(#arrow-${Number(fails)})`} />
                {labels.map((label, at) => (
                  <text x={x} y={y + 4 + (at - (labels.length - 1) / 2) * LINE}>
                    {label}
                  </text>
                ))}
              </g>
            ))}
            {cards.map((card) => (
              <Card key={card.node.id} card={card} isChosen={card.node.pair.node === focus.node} />
            ))}
          </svg>
        </div>
      </div>
      <Splitter label="Height of the picture" of="picture" />
      <Explanation {...focus} />
    </>
  );
}

export function Picture() {
  const [frame] = useTrail();
  const isSingle = useStore("place").place.singleType;
  const focus = frame && { node: frame.node, shape: frame.shape };
  const [isWide, setWide] = useState(false);
  const answer = useAnswer("neighbourhood", focus && { focus, isSingle, isWide });
  if (!focus) return <NoPair />;
  return (
    <>
      <div class="toolbar">
        <TypingMode />
        <PairPicker {...focus} />
      </div>
      <Answered answer={answer}>
        {(around) => <Drawing around={around} focus={focus} setWide={setWide} />}
      </Answered>
    </>
  );
}
