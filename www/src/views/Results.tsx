// The verdicts for the shape map: counts, a filter, a list, and the explanation of the selected one.
import { useLayoutEffect, useMemo, useState } from "preact/hooks";
import { ask } from "../engine/client";
import type { Value } from "../worker/protocol";
import { sameTerm, shortened } from "../text/terms";
import { complain, select, state, useStore, useTrail } from "../state/store";
import { Badge, Choice, Empty, Filter, IconButton, Sign, matching } from "../ui/controls";
import { figure } from "../text/counts";
import { Answered } from "../ui/Diagnostics";
import { download } from "../ui/files";
import { lazy } from "../ui/lazy";
import { firstOf, inSight, px, revealing, rowAfter, useViewport } from "../ui/useViewport";
import type { Row } from "../worker/verdicts";
import { NoPair } from "./parts/Beginning";
import { Explanation } from "./Explanation";
import { Groups } from "./Groups";
import { Typing } from "./Typing";

const WhichNodes = lazy(async () => (await import("../live/Queries")).WhichNodes);

const ROW = 38;
const MAX_NAME = 32;
/** So few failures need no grouping. */
const FEW_FAILURES = 2;

function List({ rows, chosen }: { rows: Row[]; chosen: number }) {
  const { ref, top, height } = useViewport();
  useLayoutEffect(() => {
    const list = ref.current!;
    list.scrollTop = revealing(list.scrollTop, list.clientHeight, ROW, chosen);
  }, [chosen]);
  const onKeyDown = (event: KeyboardEvent) => {
    const row = rowAfter(event.key, chosen, rows.length);
    if (row === undefined) return;
    event.preventDefault();
    select(rows[row]);
  };
  const shown = inSight(top, height, ROW, rows.length);
  const active = shown.includes(chosen) ? `result-${chosen}` : undefined;
  return (
    <div
      ref={ref}
      class="results"
      role="listbox"
      aria-label="Results"
      tabIndex={0}
      aria-activedescendant={active}
      onKeyDown={onKeyDown}
    >
      <div style={{ height: px(rows.length * ROW) }}>
        {shown.map((at) => {
          const { nodeName, shapeName, passes, isMeantToFail, reason } = rows[at];
          const short = shortened(nodeName, MAX_NAME);
          return (
            <div
              key={at}
              id={`result-${at}`}
              role="option"
              aria-selected={at === chosen}
              aria-posinset={at + 1}
              aria-setsize={rows.length}
              style={{ top: px(at * ROW), height: px(ROW) }}
              onClick={() => select(rows[at])}
            >
              <Sign passes={passes} />
              <code title={`${nodeName}@${shapeName}`}>
                <b>{short}</b>@{shortened(shapeName, MAX_NAME)}
              </code>
              {isMeantToFail && (
                <Badge tone={passes ? "warn" : "plain"}>
                  {passes ? "was expected to fail" : "as expected"}
                </Badge>
              )}
              <span class="reason" title={reason}>
                {reason?.replaceAll(nodeName, () => short)}
              </span>
            </div>
          );
        })}
      </div>
    </div>
  );
}

function downloadReport(): void {
  ask("report", null, state.settled, ({ value, trouble }) =>
    trouble
      ? complain(`There is no report: ${trouble.diagnostics[0].message}`)
      : download("report.json", value),
  );
}

const tally = (label: string, count: number, tone?: string) => [
  `${label} `,
  <b class={tone}>{figure(count)}</b>,
];

function Report({ rows, failing, failures, scope }: Value<"validate">) {
  const [status, setStatus] = useState<"all" | "failing" | "passing">("all");
  const [wantsGroups, setWantsGroups] = useState(false);
  const isGrouped = wantsGroups && failing > 0;
  const [filter, setFilter] = useState("");
  const [focus] = useTrail();
  const shown = useMemo(() => {
    const matches = matching(filter);
    const wanted = status === "all" ? rows : rows.filter(({ passes }) => passes === (status === "passing"));
    return filter
      ? wanted.filter((row) => matches(`${row.nodeName}@${row.shapeName} ${row.reason ?? ""}`))
      : wanted;
  }, [rows, status, filter]);
  const chosen = firstOf(
    shown,
    ({ node, shape }) => shape === focus?.shape && sameTerm(node, focus.node),
    ({ passes }) => !passes,
  );
  const options = {
    all: tally("All", rows.length),
    passing: tally("Conformant", rows.length - failing, "good"),
    failing: tally("Nonconformant", failing, "bad"),
  };
  return (
    <>
      <div class="toolbar">
        {(isGrouped || failures > FEW_FAILURES) && (
          <Choice
            label="Group"
            value={isGrouped ? "constraint" : "node"}
            options={{ node: "By node", constraint: "By constraint" }}
            onChange={(by) => setWantsGroups(by === "constraint")}
          />
        )}
        {!isGrouped && <Choice label="Show" value={status} options={options} onChange={setStatus} />}
        <Filter label="Filter results" value={filter} onChange={setFilter} />
        <IconButton icon="download" label="Download the report" onClick={downloadReport} />
      </div>
      {scope === "start" && (
        <p class="caption">
          With no shape map, every subject is checked against the start shape. To check just one, write{" "}
          <code>:node@START</code> in the map.
        </p>
      )}
      {isGrouped ? (
        <Groups filter={filter} />
      ) : shown.length === 0 ? (
        <Empty>{rows.length === 0 ? "No node is selected for validation." : "No result matches."}</Empty>
      ) : (
        <>
          <List rows={shown} chosen={chosen} />
          <Explanation node={shown[chosen].node} shape={shown[chosen].shape} />
        </>
      )}
    </>
  );
}

export function Results() {
  const { verdicts, reading, settled } = useStore("verdicts", "reading", "settled");
  if (verdicts.value && !verdicts.value.scope && verdicts.trouble?.kind !== "map") {
    if (settled.source) return verdicts.trouble ? <NoPair /> : <WhichNodes />;
    if (reading.value?.size === 0 || reading.value?.shapes?.length === 0) return <NoPair />;
    return (
      <>
        <p class="callout">With no shape map and no start shape, every node is tried against every shape.</p>
        <Typing />
      </>
    );
  }
  const answer = { ...verdicts, isStale: verdicts.inputs !== settled };
  return <Answered answer={answer}>{(value) => <Report {...value} />}</Answered>;
}
