// Why a node has a shape, or why not: its failures, the state of each constraint, and repairs.
import { useState } from "preact/hooks";
import { answerTo } from "../engine/client";
import type { Value } from "../worker/protocol";
import { isOfText } from "../worker/trouble";
import { useAnswer } from "../engine/useAnswer";
import { type Marks, go } from "../state/store";
import type { Pair } from "../work/work";
import { Badge } from "../ui/controls";
import { TroubleNote } from "../ui/Diagnostics";
import { Icon } from "../ui/Icon";
import { focusView } from "../ui/useViewport";
import type { WordedFailure } from "../worker/verdicts";
import { type Choosing, Failures, failureAt, useLimit } from "./Failures";
import { useMarks } from "./marks";
import { Repairs } from "./Repairs";
import { TurtleOffer } from "./TurtleOffer";

type Explained = Value<"explain">;

const MAX_CONSTRAINTS = 10;

const STATES = {
  PASS: ["good", "satisfied"],
  FAIL: ["bad", "broken"],
  NONE: ["bad", "missing"],
  OPEN: ["plain", "unused"],
} as const;

function marksOf(
  { failures, checklist, shapeRange, nodeRange }: Explained,
  path: string,
): Omit<Marks, "inputs"> {
  const entry = path[0] === "c" && checklist[Number(path.slice(1))];
  if (entry) return { tone: STATES[entry.state][0], schema: [entry.schemaRange], data: entry.dataRanges };
  const failure = failureAt(failures, path);
  if (!failure) return { tone: "good", schema: [shapeRange], data: [nodeRange] };
  return { tone: "bad", schema: [failure.schemaRange], data: [failure.dataRange] };
}

function Checklist({ checklist, chosen, choose }: Choosing & Pick<Explained, "checklist">) {
  const [limit, more] = useLimit(checklist.length, MAX_CONSTRAINTS, "constraint");
  // Of a long list, the constraints that fail come into sight first, and the unused ones last.
  const rank = (at: number) => ["bad", "good", "plain"].indexOf(STATES[checklist[at].state][0]);
  const ranked = [...checklist.keys()].sort((a, b) => rank(a) - rank(b));
  const shown = ranked.slice(0, limit).sort((a, b) => a - b);
  return (
    <>
      <h3>Checklist</h3>
      <ul class="checklist" aria-label="Checklist">
        {shown.map((at) => {
          const { constraint, comment, state, values } = checklist[at];
          return (
            <li key={at}>
              <button class="choosable" aria-pressed={chosen === `c${at}`} onClick={() => choose(`c${at}`)}>
                <Badge tone={STATES[state][0]}>{STATES[state][1]}</Badge>
                <span>
                  <code>{constraint}</code>
                  {comment && <span class="comment">{comment}</span>}
                </span>
                <code class="muted">{values.join(", ")}</code>
              </button>
            </li>
          );
        })}
      </ul>
      {more}
    </>
  );
}

const Links = ({ links }: Pick<Explained, "links">) => (
  <ul class="entities" aria-label="Pages of the entities">
    {links.map(({ id, label, url }) => (
      <li key={id}>
        <a href={url} target="_blank" rel="noreferrer">
          {label ? `${label} (${id})` : id}
        </a>
      </li>
    ))}
  </ul>
);

/** Opens the derivation at the shape and the step where `failure` arises, or else at its start. */
async function stepThrough(pair: Pair, failure: WordedFailure | undefined): Promise<void> {
  const trail = failure && (await answerTo("trailTo", { ...pair, atFault: failure.node }));
  go({ view: "derivatives", figure: "step", trail: trail ?? [pair] });
  focusView();
}

export function Explanation({ node, shape, remark }: Pair & { remark?: string }) {
  const answer = useAnswer("explain", { node, shape });
  const { value, trouble, isStale } = answer;
  const pair = JSON.stringify([node, shape]);
  const [choice, setChoice] = useState({ pair, path: "f0", count: 0 });
  const chosen = choice.pair === pair ? choice.path : "f0";
  const choosing = { chosen, choose: (path: string) => setChoice({ pair, path, count: choice.count + 1 }) };
  useMarks(answer, value && marksOf(value, chosen), pair + choice.count);

  // The view around this one reports an error in a text.
  if (trouble && !isOfText(trouble.kind)) return <TroubleNote trouble={trouble} />;
  if (!value) return null;
  const { nodeName, shapeName, passes, failures, isTruncated, needsTurtle, checklist, links } = value;
  return (
    <section class="explanation" aria-label="Explanation" aria-busy={isStale}>
      <div class="spread">
        <h2>
          <code>{nodeName}</code>{" "}
          <span class={passes ? "good" : "bad"}>{passes ? "conforms" : "does not conform"}</span> to{" "}
          <code>{shapeName}</code>
        </h2>
        <button class="small" onClick={() => stepThrough({ node, shape }, failureAt(failures, chosen))}>
          Step through <Icon name="forward" />
        </button>
      </div>
      {passes && remark && <p class="muted">{remark}</p>}
      {!passes && <Failures failures={failures} path="f" {...choosing} />}
      {isTruncated && <p class="muted">There are more failures than these.</p>}
      {links.length > 0 && <Links links={links} />}
      {!passes && needsTurtle && <TurtleOffer />}
      {checklist.length > 0 && <Checklist checklist={checklist} {...choosing} />}
      {!passes && (
        <Repairs
          key={pair}
          pair={{ node, shape }}
          needsTurtle={needsTurtle}
          isWanted={!isStale && !trouble}
        />
      )}
    </section>
  );
}
