// The open lesson: its text, things to try, and the way to the next.
import { useEffect, useRef } from "preact/hooks";
import { LESSONS, type Trial } from "../content/lessons";
import { openWork } from "../state/navigation";
import { edit, go, update, useStore } from "../state/store";
import "../styles/lesson.css";
import { Empty, IconButton } from "../ui/controls";
import { Icon } from "../ui/Icon";
import { revealViews } from "../ui/useViewport";
import { GrowthPlot } from "./GrowthPlot";

/** Text in which backticks enclose code. */
const Prose = ({ text }: { text: string }) =>
  text.split("`").map((part, at) => (at % 2 ? <code>{part}</code> : part));

function TrialItem({ trial: { text, change, place } }: { trial: Trial }) {
  const { inputs } = useStore("inputs");
  const [field, from, to] = change ?? [];
  const isDone =
    field && inputs[field].includes(to!) && (to!.includes(from!) || !inputs[field].includes(from!));
  const isPossible = !field || (!isDone && inputs[field].includes(from!));
  const perform = () => {
    if (field) edit({ [field]: inputs[field].replace(from!, () => to!) });
    if (place) go(place);
    revealViews();
  };
  return (
    <li>
      <Prose text={text} />{" "}
      {(change || place) && (
        <button
          class="link"
          aria-disabled={!isPossible}
          title={isPossible || isDone ? undefined : `It needs ${from} in the ${field}.`}
          onClick={() => isPossible && perform()}
        >
          {isDone ? "Done" : "Show me"}
        </button>
      )}
    </li>
  );
}

export function Lesson() {
  const { place, inputs } = useStore("place", "inputs");
  const heading = useRef<HTMLHeadingElement>(null);
  // The button that turned the page has gone with it.
  useEffect(() => {
    if (document.activeElement === document.body) heading.current?.focus({ preventScroll: true });
  }, []);
  const at = LESSONS.findIndex(({ id }) => id === place.lesson);
  const close = <IconButton icon="fail" label="Close the lesson" onClick={() => go({ lesson: "" })} />;
  if (at < 0) return <Empty>This playground has no such lesson. {close}</Empty>;
  const { work, paragraphs, trials, hasPlot } = LESSONS[at];
  const isEdited = inputs.schema !== work.inputs.schema || inputs.data !== work.inputs.data;
  const [previous, next] = [LESSONS[at - 1], LESSONS[at + 1]];
  const turnTo = (lesson: typeof next) => () => openWork(lesson.work, `#lesson=${lesson.id}`);
  return (
    <article>
      <header class="spread">
        <p class="eyebrow">
          Lesson {at + 1} of {LESSONS.length}
        </p>
        {close}
      </header>
      <div>
        <h2 ref={heading} tabIndex={-1}>
          {work.title}
        </h2>
        {paragraphs.map((text) => (
          <p>
            <Prose text={text} />
          </p>
        ))}
      </div>
      <div>
        {hasPlot && <GrowthPlot />}
        <div class="spread">
          <h3>Try it</h3>
          {isEdited && (
            <button class="link" onClick={turnTo(LESSONS[at])}>
              Start over
            </button>
          )}
        </div>
        <ol>
          {trials.map((trial) => (
            <TrialItem trial={trial} />
          ))}
        </ol>
      </div>
      <footer class="spread">
        {previous ? (
          <button class="quiet" onClick={turnTo(previous)}>
            <Icon name="back" /> Previous
          </button>
        ) : (
          <span />
        )}
        {next ? (
          <button class="primary" onClick={turnTo(next)}>
            Next lesson <Icon name="forward" />
          </button>
        ) : (
          <button class="primary" onClick={() => update({ dialog: "examples" })}>
            On to the examples <Icon name="forward" />
          </button>
        )}
      </footer>
    </article>
  );
}
