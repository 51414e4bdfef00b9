// The tools that read how the selected node conforms: as an object, as triples, and into another schema.
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import { READINGS_EXAMPLE } from "../../content/readings";
import { Pane } from "../../editor/Pane";
import { useAnswer } from "../../engine/useAnswer";
import { openWork } from "../../state/navigation";
import { go, select, state, useStore, useTrail } from "../../state/store";
import type { Pair } from "../../work/work";
import { Choice, Empty } from "../../ui/controls";
import { counted } from "../../text/counts";
import { Answered, DiagnosticLine, PlaceLink } from "../../ui/Diagnostics";
import { NoPair } from "../parts/Beginning";
import { PairPicker } from "../parts/PairPicker";
import { Output } from "./Output";

const openExample = () =>
  openWork({ ...READINGS_EXAMPLE, place: { ...READINGS_EXAMPLE.place, tool: state.place.tool } });

/** A tool about the selected pair, under a line that chooses it. */
const aboutPair = (Body: (pair: Pair) => ComponentChildren) => () => {
  const [selected] = useTrail();
  return (
    <>
      <div class="toolbar">
        {selected && <PairPicker {...selected} />}
        <button class="link" onClick={openExample}>
          Open an example
        </button>
      </div>
      {selected ? <Body node={selected.node} shape={selected.shape} /> : <NoPair />}
    </>
  );
};

/** A first visit has the failing node selected, so the way on to one that conforms is a click. */
function Nonconformant() {
  const other = useStore("verdicts").verdicts.value?.rows.find(({ passes }) => passes);
  return (
    <Empty>
      This node does not conform.{" "}
      <button class="link" onClick={() => go({ view: "results" })}>
        See why
      </button>
      , or{" "}
      {other ? (
        <button class="link" onClick={() => select(other)}>
          try {other.nodeName}
        </button>
      ) : (
        "choose another"
      )}
      .
    </Empty>
  );
}

export const AsObject = aboutPair((pair) => {
  const [scope, setScope] = useState<"shape" | "schema">("shape");
  const scopes = { shape: "This shape", schema: "All shapes" };
  return (
    <Answered answer={useAnswer("object", { ...pair, scope })}>
      {({ json, types }) => (
        <div class="outputs">
          {json === undefined ? <Nonconformant /> : <Output format="json" text={json} label="Object" />}
          <Output format="typescript" text={types} label="Types">
            <Choice label="Types of" value={scope} options={scopes} onChange={setScope} />
          </Output>
        </div>
      )}
    </Answered>
  );
});

export const Match = aboutPair((pair) => (
  <Answered answer={useAnswer("match", pair)}>
    {({ found }) => {
      if (!found) return <Nonconformant />;
      const isRepeated = found.rows.some(({ repetition }) => repetition);
      return (
        <>
          <div class="classes matched" role="group" aria-label="Matched triples" tabIndex={0}>
            <table>
              <thead>
                <tr>
                  <th>Triple</th>
                  <th>Taken by</th>
                  {isRepeated && <th>Repetition</th>}
                </tr>
              </thead>
              <tbody>
                {found.rows.map(({ triple, range, constraint, repetition }) => (
                  <tr>
                    <td>
                      <code>{triple}</code>
                    </td>
                    <td>
                      <PlaceLink field="schema" range={range} text={constraint} />
                    </td>
                    {isRepeated && <td>{repetition}</td>}
                  </tr>
                ))}
              </tbody>
            </table>
            {found.more > 0 && <p class="muted">{counted(found.more, "more triple")} not shown.</p>}
          </div>
          <Output format="extract" text={found.subgraph} />
        </>
      );
    }}
  </Answered>
));

export const Transform = aboutPair((pair) => {
  const isWritten = useStore("inputs").inputs.second.trim() !== "";
  const answer = useAnswer("transform", isWritten ? pair : undefined);
  const { value, inputs, trouble } = answer;
  const problems =
    value && inputs && !trouble && isWritten
      ? { text: inputs.second, diagnostics: value.inSecond, isRead: value.turtle !== undefined }
      : undefined;
  return (
    <>
      <Pane field="second" problems={problems} />
      {isWritten ? (
        <Answered answer={answer}>
          {({ turtle, inFirst }) =>
            turtle === undefined ? (
              <>
                <p class="callout warn">Nothing was built.</p>
                <ul class="problems whole">
                  {inFirst.map((diagnostic) => (
                    <DiagnosticLine diagnostic={diagnostic} field="schema" />
                  ))}
                </ul>
              </>
            ) : (
              <Output format="turtle" text={turtle} />
            )
          }
        </Answered>
      ) : (
        <Empty>
          The schema's <code>{"%Map:{ … %}"}</code> actions bind variables. Write a schema above that uses
          them.
        </Empty>
      )}
    </>
  );
});
