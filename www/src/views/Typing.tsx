// Every node against every shape, as a table that is windowed both ways.
import { useMemo, useState } from "preact/hooks";
import type { Value } from "../engine/protocol";
import { useAnswer } from "../engine/useAnswer";
import { go, select, useStore, useTrail } from "../state/store";
import { Choice, Empty, Filter, Sign, counted, figure, matching } from "../ui/controls";
import { Answered } from "../ui/Diagnostics";
import { Icon } from "../ui/Icon";
import { inSight, px, revealing, rowAfter, useViewport } from "../ui/useViewport";
import { Explanation } from "./Explanation";

type Typed = Value<"typing">;

const [ROW, COLUMN, HEAD] = [32, 116, 150];

export function TypingMode() {
  const { place } = useStore("place");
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

function Grid({ nodes, shapes, row, column }: Omit<Typed, "complete"> & { row: number; column: number }) {
  const { ref, top, left, width, height } = useViewport();
  const choose = (y: number, x: number) => {
    const grid = ref.current!;
    grid.scrollTop = revealing(top, height - ROW, ROW, y);
    grid.scrollLeft = revealing(left, width - HEAD, COLUMN, x);
    select({ node: nodes[y].node, shape: shapes[x].label });
  };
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
    inSight(left, width, COLUMN, shapes.length),
  ];
  const across = (x: number) => ({ left: px(HEAD + x * COLUMN), width: px(COLUMN) });
  const size = { height: px((nodes.length + 1) * ROW), minWidth: px(HEAD + shapes.length * COLUMN) };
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
      <div role="rowgroup" style={{ ...size, "--row": px(ROW), "--head": px(HEAD) }}>
        <div role="row" aria-rowindex={1}>
          <div role="columnheader" aria-colindex={1}>
            Node
          </div>
          {columns.map((x) => (
            <div key={x} role="columnheader" aria-colindex={x + 2} title={shapes[x].name} style={across(x)}>
              <bdi>{shapes[x].name}</bdi>
            </div>
          ))}
        </div>
        {rows.map((y) => (
          <div key={y} role="row" aria-rowindex={y + 2} style={{ top: px((y + 1) * ROW) }}>
            <div role="rowheader" aria-colindex={1} title={nodes[y].name}>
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

function Table({
  typed,
  nodeFilter,
  shapeFilter,
  isSingle,
}: {
  typed: Typed;
  nodeFilter: string;
  shapeFilter: string;
  isSingle: boolean;
}) {
  const [focus] = useTrail();
  const only = <T extends { name: string }>(items: T[], filter: string) => {
    const matches = matching(filter);
    return items.filter(({ name }) => matches(name));
  };
  const nodes = useMemo(() => only(typed.nodes, nodeFilter), [typed, nodeFilter]);
  const shapes = useMemo(() => only(typed.shapes, shapeFilter), [typed, shapeFilter]);
  if (typed.shapes.length === 0 || typed.nodes.length === 0)
    return <Empty>Write a schema and some data, or start from a lesson or an example.</Empty>;
  if (nodes.length === 0 || shapes.length === 0) return <Empty>Nothing matches.</Empty>;

  const row = Math.max(
    0,
    nodes.findIndex(({ node }) => node === focus?.node),
  );
  const column = Math.max(
    0,
    shapes.findIndex(({ label }) => label === focus?.shape),
  );
  const untyped = typed.nodes.filter(({ has }) => has.length === 0).length;
  const isPassedOver = isSingle && !nodes[row].has.includes(shapes[column].at);
  return (
    <>
      <p class="caption">
        {counted(typed.nodes.length, "node")} × {counted(typed.shapes.length, "shape")}.{" "}
        {typed.complete
          ? `Every node has ${isSingle ? "exactly one shape" : "a shape"}.`
          : isSingle
            ? "There is no way to give every node exactly one shape."
            : `${figure(untyped)} ${untyped === 1 ? "has" : "have"} no shape.`}
      </p>
      <Grid {...{ nodes, shapes, row, column }} />
      <Explanation
        node={nodes[row].node}
        shape={shapes[column].label}
        remark={
          isPassedOver
            ? "That is where a node may have many shapes. With one shape each, it was not given this one."
            : undefined
        }
      />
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
      <Answered answer={answer}>
        {(typed) => <Table {...{ typed, nodeFilter, shapeFilter, isSingle }} />}
      </Answered>
    </>
  );
}
