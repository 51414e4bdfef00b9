// Every node against every shape, as a table that is windowed both ways.
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import type { Value } from "../worker/protocol";
import { useAnswer } from "../engine/useAnswer";
import { go, select, useStore, useTrail } from "../state/store";
import { Choice, Empty, Filter, Sign, matching } from "../ui/controls";
import { counted } from "../text/counts";
import { Answered } from "../ui/Diagnostics";
import { Icon } from "../ui/Icon";
import { firstOf, inSight, px, revealing, rowAfter, useViewport } from "../ui/useViewport";
import { Beginning } from "./parts/Beginning";
import { Explanation } from "./Explanation";

type Typed = Value<"typing">;

const ROW = 32;
const MAX_NAMED = 8;
/** A column whose header takes two lines is at least this wide. */
const NARROWEST_LONG = 120;
const PASSED_OVER =
  "That is where a node may have many shapes. With one shape each, it was not given this one.";

export function TypingMode() {
  const { place, settled } = useStore("place", "settled");
  // One shape for each node can only be sought in the whole graph.
  if (settled.source) return null;
  const options = { multi: "All shapes", single: "One shape each" };
  return (
    <Choice
      label="Typing"
      value={place.singleType ? "single" : "multi"}
      options={options}
      onChange={(mode) => go({ singleType: mode === "single" })}
    />
  );
}

/** The width of a column that is to hold the names of `items`, whose letters are about 7.6 px wide. */
function widthFor(items: { name: string }[], widest: number): number {
  const longest = items.reduce((length, { name }) => Math.max(length, name.length), 0);
  return Math.max(88, Math.min(widest, Math.ceil(longest * 7.6) + 28));
}

/** A name that is too long for its column takes two small lines, and past those loses its middle. */
function Header({ name, pitch }: { name: string; pitch: number }) {
  if (name.length * 7.6 + 20 <= pitch) return <bdi>{name}</bdi>;
  const line = Math.floor((pitch - 10) / 6.7);
  const text = name.length <= 2 * line ? name : `${name.slice(0, line - 1)}…${name.slice(-line)}`;
  return <bdi class="two-lines">{text}</bdi>;
}

function Grid({
  nodes,
  shapes,
  row,
  column,
}: Pick<Typed, "nodes" | "shapes"> & { row: number; column: number }) {
  const { ref, top, left, width, height } = useViewport();
  const [head, pitch] = useMemo(
    () => [
      widthFor(nodes, Math.round(width * 0.4)),
      widthFor(shapes, Math.max(NARROWEST_LONG, Math.round(width * 0.18))),
    ],
    [nodes, shapes, width],
  );
  useLayoutEffect(() => {
    const grid = ref.current!;
    grid.scrollTop = revealing(grid.scrollTop, grid.clientHeight - ROW, ROW, row);
    grid.scrollLeft = revealing(grid.scrollLeft, grid.clientWidth - head, pitch, column);
  }, [row, column, head, pitch]);
  const choose = (y: number, x: number) => select({ node: nodes[y].node, shape: shapes[x].label });
  const onKeyDown = (event: KeyboardEvent) => {
    const y = rowAfter(event.key, row, nodes.length);
    const x = { ArrowLeft: Math.max(0, column - 1), ArrowRight: Math.min(shapes.length - 1, column + 1) }[
      event.key
    ];
    if (x === undefined && y === undefined) return;
    event.preventDefault();
    choose(y ?? row, x ?? column);
  };
  const [rows, columns] = [
    inSight(top, height, ROW, nodes.length),
    inSight(left, width, pitch, shapes.length),
  ];
  const across = (x: number) => ({ left: px(head + x * pitch), width: px(pitch) });
  const size = { height: px((nodes.length + 1) * ROW), minWidth: px(head + shapes.length * pitch) };
  return (
    <div
      ref={ref}
      class="grid"
      role="grid"
      aria-label="Nodes and their shapes"
      aria-rowcount={nodes.length + 1}
      aria-colcount={shapes.length + 1}
      aria-activedescendant={
        rows.includes(row) && columns.includes(column) ? `cell-${row}-${column}` : undefined
      }
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      <div role="rowgroup" style={{ ...size, "--row": px(ROW), "--head": px(head) }}>
        <div role="row" aria-rowindex={1}>
          <div role="columnheader" aria-colindex={1}>
            Node
          </div>
          {columns.map((x) => (
            <div key={x} role="columnheader" aria-colindex={x + 2} title={shapes[x].name} style={across(x)}>
              <Header name={shapes[x].name} pitch={pitch} />
            </div>
          ))}
        </div>
        {rows.map((y) => (
          <div key={y} role="row" aria-rowindex={y + 2} style={{ top: px((y + 1) * ROW) }}>
            <div
              role="rowheader"
              aria-colindex={1}
              title={nodes[y].name}
              class={nodes[y].isWay ? "way" : undefined}
            >
              <bdi>{nodes[y].name}</bdi>
            </div>
            {columns.map((x) => (
              <div
                key={x}
                id={`cell-${y}-${x}`}
                role="gridcell"
                aria-colindex={x + 2}
                aria-selected={y === row && x === column}
                style={across(x)}
                onClick={() => choose(y, x)}
              >
                {nodes[y].has.includes(shapes[x].at) ? (
                  <Sign passes />
                ) : nodes[y].tried?.includes(shapes[x].at) === false ? (
                  <span role="img" aria-label="not checked" />
                ) : (
                  <span role="img" aria-label="no">
                    <Icon name="fail" />
                  </span>
                )}
              </div>
            ))}
          </div>
        ))}
      </div>
    </div>
  );
}

const named = <T extends { name: string }>(items: T[], filter: string) => {
  const matches = matching(filter);
  return items.filter(({ name }) => matches(name));
};

function summaryOf({ nodes, shapes, complete, isSingle, isFetched }: Typed): string {
  const size = `${counted(nodes.length, "node")} × ${counted(shapes.length, "shape")}.`;
  if (isFetched)
    return `${size} These pairs came up for the shape map. Select an empty cell to check it too.`;
  if (complete) return `${size} Every node has ${isSingle ? "exactly one shape" : "a shape"}.`;
  const untyped = nodes.filter(({ has }) => has.length === 0).length;
  const lacking = `${counted(untyped, "node")} ${untyped === 1 ? "has" : "have"} no shape`;
  if (isSingle)
    return `${size} There is no way to give every node exactly one shape. The table shows one attempt, in which each node took the first shape that was left to it, and ${lacking}.`;
  return `${size} ${lacking}.`;
}

/** One node's shapes, which may lie far apart in a wide table. */
function ShapesOf({
  entry: { node, has, tried },
  shapes,
}: {
  entry: Typed["nodes"][number];
  shapes: Typed["shapes"];
}) {
  return (
    <p class="caption shapes-of">
      {tried ? "Of those checked, this" : "This"} node has{" "}
      {has.length === 0 ? "no shape." : `${counted(has.length, "shape")}:`}
      {has.slice(0, MAX_NAMED).map((at) => (
        <button key={at} class="link code" onClick={() => select({ node, shape: shapes[at].label })}>
          {shapes[at].name}
        </button>
      ))}
      {has.length > MAX_NAMED && "…"}
    </p>
  );
}

interface TableProps {
  typed: Typed;
  nodeFilter: string;
  shapeFilter: string;
}

function Table({ typed, nodeFilter, shapeFilter }: TableProps) {
  const [selected] = useTrail();
  // The start shape has no column.
  const focus = selected?.shape === "START" ? (typed.fault ?? selected) : selected;
  const nodes = useMemo(() => named(typed.nodes, nodeFilter), [typed, nodeFilter]);
  const shapes = useMemo(() => named(typed.shapes, shapeFilter), [typed, shapeFilter]);
  if (typed.shapes.length === 0 || typed.nodes.length === 0) return <Beginning />;
  if (nodes.length === 0 || shapes.length === 0) return <Empty>Nothing matches.</Empty>;

  const row = firstOf(nodes, ({ node }) => node === focus?.node);
  const { node, has, tried } = nodes[row];
  const column = firstOf(
    shapes,
    ({ label }) => label === focus?.shape,
    ({ at }) => has.includes(at),
    ({ at }) => tried?.includes(at) === true,
  );
  const isPassedOver = typed.isSingle && !has.includes(shapes[column].at);
  return (
    <>
      <p class="caption">{summaryOf(typed)}</p>
      <Grid {...{ nodes, shapes, row, column }} />
      {typed.shapes.length > MAX_NAMED && <ShapesOf entry={nodes[row]} shapes={typed.shapes} />}
      <Explanation node={node} shape={shapes[column].label} remark={isPassedOver ? PASSED_OVER : undefined} />
    </>
  );
}

export function Typing() {
  const isSingle = useStore("place").place.singleType;
  const answer = useAnswer("typing", isSingle);
  const [nodeFilter, setNodeFilter] = useState("");
  const [shapeFilter, setShapeFilter] = useState("");
  return (
    <>
      <div class="toolbar">
        <TypingMode />
        <Filter label="Filter nodes" value={nodeFilter} onChange={setNodeFilter} />
        <Filter label="Filter shapes" value={shapeFilter} onChange={setShapeFilter} />
      </div>
      <Answered answer={answer}>{(typed) => <Table {...{ typed, nodeFilter, shapeFilter }} />}</Answered>
    </>
  );
}
