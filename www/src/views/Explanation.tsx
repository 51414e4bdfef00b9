// Why a node has a shape, or why not: its failures, the state of each constraint, and repairs.
import { useState } from "preact/hooks";
import { type Value, isOfText } from "../engine/protocol";
import { useAnswer } from "../engine/useAnswer";
import { type Marks, go } from "../state/store";
import type { Pair } from "../state/work";
import { Badge, counted } from "../ui/controls";
import { PlaceLink, TroubleNote } from "../ui/Diagnostics";
import { Icon } from "../ui/Icon";
import type { WordedFailure } from "../worker/verdicts";
import { useMarks } from "./marks";
import { Repairs } from "./Repairs";
import { TurtleOffer } from "./TurtleOffer";

type Explained = Value<"explain">;

const [MAX_FAILURES, MAX_CONSTRAINTS] = [5, 10];

const STATES = {
  PASS: ["good", "satisfied"],
  FAIL: ["bad", "broken"],
  NONE: ["bad", "missing"],
  OPEN: ["plain", "unused"],
} as const;

/** What is chosen is named by a path: `f0` is the first failure, `f0.1.2` one of its alternatives, `c3` a constraint. */
interface Choosing {
  chosen: string;
  choose(path: string): void;
}

function marksOf(
  { failures, checklist, shapeRange, nodeRange }: Explained,
  path: string,
): Omit<Marks, "inputs"> {
  const [first, ...rest] = path.slice(1).split(".").map(Number);
  const entry = path[0] === "c" && checklist[first];
  if (entry) return { tone: STATES[entry.state][0], schema: [entry.schemaRange], data: entry.dataRanges };
  let failure: WordedFailure | undefined = failures[first];
  for (let at = 0; at < rest.length; at += 2) failure = failure?.alternatives?.[rest[at]]?.[rest[at + 1]];
  failure ??= failures[0];
  if (!failure) return { tone: "good", schema: [shapeRange], data: [nodeRange] };
  return { tone: "bad", schema: [failure.schemaRange], data: [failure.dataRange] };
}

/** How many of `count` items to list, and the button that lists the rest. */
function useLimit(count: number, limit: number, noun: string) {
  const [isWhole, setWhole] = useState(false);
  const button = count > limit && (
    <button class="link" onClick={() => setWhole(!isWhole)}>
      {isWhole ? "Show fewer" : `Show all ${counted(count, noun)}`}
    </button>
  );
  return [isWhole ? count : limit, button] as const;
}

function Failures({ failures, path, ...choosing }: Choosing & { failures: WordedFailure[]; path: string }) {
  const [limit, more] = useLimit(failures.length, MAX_FAILURES, "failure");
  return (
    <ul class="failures">
      {failures.slice(0, limit).map(({ message, way, alternatives, schemaRange, dataRange }, at) => (
        <li key={at}>
          <div class="failure">
            <button
              class="choosable"
              aria-pressed={choosing.chosen === path + at}
              onClick={() => choosing.choose(path + at)}
            >
              {way && <span class="way">through {way}</span>}
              {message}
            </button>
            <span class="places">
              <PlaceLink field="schema" range={schemaRange} text={`schema line ${schemaRange?.start.line}`} />
              <PlaceLink field="data" range={dataRange} text={`data line ${dataRange?.start.line}`} />
            </span>
          </div>
          {alternatives?.map((inner, which) => (
            <div class="alternative" key={which}>
              <span>{which === 0 ? "either" : "or"}</span>
              <Failures failures={inner} path={`${path}${at}.${which}.`} {...choosing} />
            </div>
          ))}
        </li>
      ))}
      {more && <li>{more}</li>}
    </ul>
  );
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
          const { constraint, state, values } = checklist[at];
          return (
            <li key={at}>
              <button class="choosable" aria-pressed={chosen === `c${at}`} onClick={() => choose(`c${at}`)}>
                <Badge tone={STATES[state][0]}>{STATES[state][1]}</Badge>
                <code>{constraint}</code>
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
  const { nodeName, shapeName, passes, failures, isTruncated, isTurtle, checklist } = value;
  return (
    <section class="explanation" aria-label="Explanation" aria-busy={isStale}>
      <div class="spread">
        <h2>
          <code>{nodeName}</code>{" "}
          <span class={passes ? "good" : "bad"}>{passes ? "conforms" : "does not conform"}</span> to{" "}
          <code>{shapeName}</code>
        </h2>
        <button class="small" onClick={() => go({ view: "derivatives", trail: [{ node, shape }] })}>
          Step through <Icon name="forward" />
        </button>
      </div>
      {passes && remark && <p class="muted">{remark}</p>}
      {!passes && <Failures failures={failures} path="f" {...choosing} />}
      {isTruncated && <p class="muted">There are more failures than these.</p>}
      {!passes && !isTurtle && <TurtleOffer />}
      {checklist.length > 0 && <Checklist checklist={checklist} {...choosing} />}
      {!passes && (
        <Repairs key={pair} pair={{ node, shape }} isTurtle={isTurtle} isWanted={!isStale && !trouble} />
      )}
    </section>
  );
}
