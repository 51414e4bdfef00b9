// Compares the schema with a second one, shape by shape. A counterexample opens as data.
import type { Comparison, Containment, ShapeChange } from "dshex";
import { Pane } from "../../editor/Pane";
import { useAnswer } from "../../engine/useAnswer";
import { answerTo } from "../../engine/client";
import { declaredPrefixes } from "../../text/lexicon";
import { branch } from "../../state/navigation";
import { edit, state, useStore } from "../../state/store";
import { Badge, Empty, type Tone } from "../../ui/controls";
import { counted } from "../../text/counts";
import { Answered } from "../../ui/Diagnostics";

const MAX_CHANGES = 200;

const TONES: Record<ShapeChange["change"], Tone> = {
  unchanged: "plain",
  wider: "good",
  added: "good",
  narrower: "bad",
  neither: "bad",
  removed: "bad",
  unknown: "warn",
};

const VERDICTS = {
  yes: ["good", "Safe", "All that passes the schema passes the second too."],
  no: ["bad", "Breaking", "Some data that passes the schema would not pass the second."],
  unknown: ["warn", "Unknown", "There is neither a proof nor a counterexample."],
} as const;

/** Opens a counterexample with the schema that it fails in front, so that the results say why. */
async function openAsData(
  shape: string,
  { data, node }: NonNullable<Containment["counterexample"]>,
  failsSecond: boolean,
) {
  const before = state.inputs;
  const [schema, second] = failsSecond ? [before.second, before.schema] : [before.schema, before.second];
  const [inData, inSchema] = await Promise.all(
    [data, schema].map((text) =>
      answerTo("name", { terms: [node], shapes: [shape], prefixes: declaredPrefixes(text) }),
    ),
  );
  if (!inData || !inSchema || state.inputs !== before) return;
  const map = `${inData.terms[0]}@${inSchema.shapes[0]}\n`;
  const told = `The counterexample is now the data${failsSecond ? ", and the two schemas have changed places" : ""}.`;
  branch({ schema, second, data, map }, told, { view: "results", trail: [{ node, shape }] });
}

function Direction({
  shape,
  containment,
  failsSecond,
}: {
  shape: string;
  containment?: Containment;
  failsSecond: boolean;
}) {
  if (!containment || containment.verdict === "yes") return null;
  const { reason, counterexample } = containment;
  if (!counterexample) return <p class="muted">{reason}</p>;
  return (
    <div class="offer counterexample">
      <div class="spread">
        <p>
          <strong>{failsSecond ? "Passes now, fails the second" : "Fails now, passes the second"}:</strong>{" "}
          {reason}
        </p>
        <button class="small" onClick={() => openAsData(shape, counterexample, failsSecond)}>
          Open as data
        </button>
      </div>
      <pre>{counterexample.data.replace(/^\s*@?prefix .*\n/gim, "").trim() || "# no triples"}</pre>
    </div>
  );
}

function Changes({ compatible, shapes }: Comparison) {
  const [tone, word, meaning] = VERDICTS[compatible];
  const changed = shapes.filter(({ change }) => change !== "unchanged");
  return (
    <div class="changes" role="group" aria-label="Comparison" tabIndex={0}>
      <p>
        <Badge tone={tone}>{word}</Badge> {meaning}{" "}
        <span class="muted">{counted(shapes.length - changed.length, "shape")} unchanged.</span>
      </p>
      <ul>
        {changed.slice(0, MAX_CHANGES).map(({ shape, name, change, backward, forward }) => (
          <li key={shape}>
            <p>
              <code>
                <b>{name}</b>
              </code>{" "}
              <Badge tone={TONES[change]}>
                {change === "neither" ? "neither wider nor narrower" : change}
              </Badge>
            </p>
            <Direction shape={shape} containment={backward} failsSecond />
            <Direction shape={shape} containment={forward} failsSecond={false} />
          </li>
        ))}
      </ul>
      {changed.length > MAX_CHANGES && (
        <p class="muted">{counted(changed.length - MAX_CHANGES, "more change")} not shown.</p>
      )}
    </div>
  );
}

export function Compare() {
  const { schema, second } = useStore("inputs").inputs;
  const answer = useAnswer("compare", second.trim() ? null : undefined);
  const { value, inputs, trouble } = answer;
  const problems =
    value && inputs && !trouble && second.trim()
      ? { text: inputs.second, diagnostics: value.diagnostics, isRead: value.comparison !== undefined }
      : undefined;
  return (
    <>
      <div class="toolbar spread">
        <p>Is it safe to replace the schema with a second?</p>
        <button class="small" onClick={() => edit({ schema: second, second: schema })}>
          Swap the two
        </button>
      </div>
      <Pane field="second" problems={problems} />
      {second.trim() ? (
        <Answered answer={answer}>
          {({ comparison }) =>
            comparison ? <Changes {...comparison} /> : <Empty>The second schema has an error.</Empty>
          }
        </Answered>
      ) : (
        <Empty>
          Open a second schema above, or{" "}
          <button class="link" onClick={() => edit({ second: schema })}>
            start from a copy
          </button>{" "}
          and change it.
        </Empty>
      )}
    </>
  );
}
