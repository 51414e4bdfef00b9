// Steps through a derivation, into its references and back, with the triples in any order.
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import type { Value } from "../engine/protocol";
import { useAnswer } from "../engine/useAnswer";
import { positionIn } from "../state/position";
import { go, state, trailOf, useTrail } from "../state/store";
import type { Frame } from "../state/work";
import { Badge, IconButton, counted, figure } from "../ui/controls";
import { Answered } from "../ui/Diagnostics";
import { Icon } from "../ui/Icon";
import { NoPair } from "./Beginning";
import { useMarks } from "./marks";
import { PairPicker, useNames } from "./PairPicker";
import { Nullability, Step } from "./Step";

type Derivation = Value<"derivation">;
type Triples = Derivation["triples"];

// These read the state afresh, since keys can repeat faster than the page is drawn.
const currentFrame = () => trailOf(state).at(-1)!;
const change = (part: Partial<Frame>) =>
  go({ trail: trailOf(state).with(-1, { ...currentFrame(), ...part }) });
const leave = (depth: number) => go({ trail: trailOf(state).slice(0, Math.max(1, depth)) });

function stepTo(triples: Triples, wanted: number): void {
  const step = Math.max(0, Math.min(triples.length, wanted));
  change({ step, at: triples[step - 1]?.text });
}

const stepBy = (triples: Triples, steps: number) =>
  stepTo(triples, positionIn(triples, currentFrame()) + steps);

/** Takes the triples in a new order, and stays at the same count of them. */
const reorder = (triples: Triples, order: string[] | undefined) =>
  change({ order, step: positionIn(triples, currentFrame()), at: undefined });

function shuffled(texts: string[]): string[] {
  const order = texts
    .map((text) => ({ text, rank: Math.random() }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ text }) => text);
  return texts.length > 1 && order.every((text, at) => text === texts[at]) ? shuffled(texts) : order;
}

/** The arrow keys step, unless a control that has its own use for them has the keyboard. */
function useArrowKeys(triples: Triples): void {
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      const steps = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const isTaken = (event.target as Element).closest("input, select, dialog, .cm-editor");
      if (!steps || isTaken || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey)
        return;
      event.preventDefault();
      stepBy(triples, steps);
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [triples]);
}

function TripleList({
  triples,
  position,
  length,
  skipped,
  isReordered,
}: Derivation & { isReordered: boolean }) {
  const list = useRef<HTMLOListElement>(null);
  useEffect(() => {
    const [box, item] = [list.current!, list.current!.children[position - 1] as HTMLElement | undefined];
    box.scrollTop = (item?.offsetTop ?? 0) - box.clientHeight / 2;
  }, [position]);
  const texts = triples.map(({ text }) => text);
  const swap = (a: number, b: number) => reorder(triples, texts.with(a, texts[b]).with(b, texts[a]));
  return (
    <section class="triples" aria-label="Triples">
      <div class="spread">
        <h3>
          {figure(position)} consumed, {figure(length - position)} remaining
        </h3>
        <span>
          {isReordered && (
            <button class="small quiet" onClick={() => reorder(triples, undefined)}>
              As written
            </button>
          )}
          {triples.length > 1 && (
            <button class="small quiet" onClick={() => reorder(triples, shuffled(texts))}>
              Shuffle
            </button>
          )}
        </span>
      </div>
      <ol ref={list}>
        {triples.map(({ text, short, isIgnored, isDead }, at) => {
          const isConsumed = at < position;
          const isFatal = isDead && !triples[at - 1]?.isDead;
          return (
            <li key={text} class={isConsumed ? "consumed" : ""}>
              <button
                class="choosable"
                aria-current={at === position - 1 && "step"}
                title={text}
                onClick={() => stepTo(triples, at + 1)}
              >
                <span
                  class={`number ${isConsumed && isFatal ? "bad" : ""}`}
                  role="img"
                  aria-label={isConsumed ? "consumed" : "remaining"}
                >
                  {isConsumed ? (
                    <Icon name={isFatal ? "fail" : isIgnored || isDead ? "dash" : "pass"} />
                  ) : (
                    at + 1
                  )}
                </span>
                <code>{short}</code>
              </button>
              <IconButton
                icon="up"
                label={`Take ${short} earlier`}
                isIdle={at === 0}
                onClick={() => swap(at, at - 1)}
              />
              <IconButton
                icon="down"
                label={`Take ${short} later`}
                isIdle={at === triples.length - 1}
                onClick={() => swap(at, at + 1)}
              />
            </li>
          );
        })}
      </ol>
      {skipped > 0 && (
        <p class="muted">
          {counted(skipped, "triple")} that the shape does not mention.{" "}
          <button class="link" onClick={() => change({ isUnfolded: true })}>
            Show them
          </button>
        </p>
      )}
      {currentFrame().isUnfolded && (
        <button class="link" onClick={() => change({ isUnfolded: undefined })}>
          Fold the triples that the shape does not mention
        </button>
      )}
      {triples.length < length && (
        <p class="muted">
          Only the first {figure(triples.length)} can be stepped through. The verdict is for all.
        </p>
      )}
    </section>
  );
}

function Cost({ cost, backtracking: { steps, status } }: Derivation) {
  const bar = (count: number) => ({ width: `${(100 * count) / Math.max(1, steps, cost)}%` });
  return (
    <section class="cost" aria-label="Steps taken">
      <h3>Steps on this input</h3>
      <p>
        Derivatives <b>{figure(cost)}</b>
      </p>
      <div class="bar" style={bar(cost)} />
      <p>
        Backtracking <b>{status ? figure(steps) : `gave up at ${figure(steps)}`}</b>
      </p>
      <div class="bar rival" style={bar(steps)} />
    </section>
  );
}

function Crumb({ frame, depth, isLast }: { frame: Frame; depth: number; isLast: boolean }) {
  const [node, shape] = useNames(frame);
  const text = frame.expression === undefined ? `${node}@${shape}` : `${node}@{…} in ${shape}`;
  return (
    <li>
      {isLast ? (
        <code aria-current="location">{text}</code>
      ) : (
        <button class="link code" onClick={() => leave(depth)}>
          {text}
        </button>
      )}
    </li>
  );
}

function Stepper({ derivation, isReordered }: { derivation: Derivation; isReordered: boolean }) {
  const { triples, position, length, step, startTree } = derivation;
  const [isFirst, isLast] = [position === 0, position === triples.length];
  const controls = useRef<HTMLDivElement>(null);
  useArrowKeys(triples);
  const enter = (frame: Frame) => {
    go({ trail: [...trailOf(state), frame] });
    controls.current!.focus({ preventScroll: true });
  };
  return (
    <>
      <div class="toolbar stepper" role="group" aria-label="Steps" tabIndex={-1} ref={controls}>
        <span class="buttons">
          <IconButton icon="first" label="First step" isIdle={isFirst} onClick={() => stepTo(triples, 0)} />
          <IconButton
            icon="back"
            label="Previous step"
            isIdle={isFirst}
            onClick={() => stepBy(triples, -1)}
          />
          <IconButton icon="forward" label="Next step" isIdle={isLast} onClick={() => stepBy(triples, 1)} />
          <IconButton
            icon="last"
            label="Last step"
            isIdle={isLast}
            onClick={() => stepTo(triples, Infinity)}
          />
        </span>
        <output>
          Step {position} of {figure(length)}
        </output>
        <Nullability tree={step?.tree ?? startTree} isLast={position === length} />
        <span class="keys muted">
          <kbd>←</kbd> <kbd>→</kbd>
        </span>
      </div>
      <div class="derivation" role="group" aria-label="Derivation" tabIndex={0}>
        <div class="beside">
          <TripleList {...derivation} isReordered={isReordered} />
          <Cost {...derivation} />
        </div>
        <Step derivation={derivation} onEnter={enter} />
      </div>
    </>
  );
}

export function Derivatives() {
  const trail = useTrail();
  const frame = trail.at(-1);
  const answer = useAnswer("derivation", frame);
  const { value, trouble } = answer;
  const step = value?.step;
  const satisfied = step?.constraints.filter((constraint) => constraint.satisfied) ?? [];
  const marked = satisfied.length > 0 ? satisfied : (step?.constraints ?? []);
  const tone = step?.tree.kind === "fail" ? "bad" : "plain";
  const schema = marked.map(({ schemaRange }) => schemaRange);
  useMarks(answer, { tone, schema, data: [step?.dataRange] }, JSON.stringify(frame ?? null));
  if (!frame) return <NoPair />;
  return (
    <>
      <div class="toolbar">
        {trail.length === 1 ? (
          <PairPicker node={frame.node} shape={frame.shape} />
        ) : (
          <>
            <button class="small" onClick={() => leave(trail.length - 1)}>
              <Icon name="back" /> Step out
            </button>
            <ol class="crumbs" aria-label="References stepped into">
              {trail.map((outer, at) => (
                <Crumb key={at} frame={outer} depth={at + 1} isLast={outer === frame} />
              ))}
            </ol>
          </>
        )}
        {value && !trouble && (
          <span class="verdict" aria-busy={answer.isStale}>
            <Badge tone={value.status === "conformant" ? "good" : "bad"}>{value.status}</Badge>
          </span>
        )}
      </div>
      <Answered answer={answer}>
        {(derivation) => <Stepper derivation={derivation} isReordered={frame.order !== undefined} />}
      </Answered>
    </>
  );
}
