// The triples of a derivation: which of them are consumed, and the order in which they are taken.
import { useEffect, useRef } from "preact/hooks";
import type { Value } from "../worker/protocol";
import { positionIn } from "../work/position";
import { go, state, trailOf } from "../state/store";
import type { Frame } from "../work/work";
import { IconButton } from "../ui/controls";
import { counted, figure } from "../text/counts";
import { Icon } from "../ui/Icon";

type Derivation = Value<"derivation">;
type Triples = Derivation["triples"];

// These read the state afresh, since keys can repeat faster than the page is drawn.
export const currentFrame = () => trailOf(state).at(-1)!;
const change = (part: Partial<Frame>) =>
  go({ trail: trailOf(state).with(-1, { ...currentFrame(), ...part }) });

export function stepTo(triples: Triples, step: number): void {
  change({ step, at: triples[step - 1]?.text });
}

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

export function Order({ triples }: { triples: Triples }) {
  const texts = triples.map(({ text }) => text);
  return (
    <span class="order">
      {currentFrame().order && (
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
  );
}

export function TripleList({ triples, position, length, skipped }: Derivation) {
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
        <Order triples={triples} />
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
