// A lesson's things to try. Each is done once its outcome has held, however that came about.
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Lesson } from "../../content/lessons/lesson";
import { openWork } from "../../state/navigation";
import { forget, markDone, trialKey, useProgress } from "../../state/progress";
import { edit, go, overwrite, state, useStore } from "../../state/store";
import type { Inputs } from "../../work/work";
import { Badge } from "../../ui/controls";
import { Icon } from "../../ui/Icon";
import { revealViews } from "../../ui/useViewport";
import { Prose } from "./Page";
import { useSeen } from "./useSeen";

const PHONE = "(max-width: 819px)";

type Texts = Pick<Inputs, "schema" | "data" | "map">;

const areSame = (a: Texts, b: Texts) => a.schema === b.schema && a.data === b.data && a.map === b.map;

/** The lesson's own texts: at its start, and then after each trial. */
function stagesOf({ work, trials }: Lesson): Texts[] {
  const { schema, data, map } = work.inputs;
  const stages = [{ schema, data, map }];
  for (const { change } of trials) {
    const last = stages.at(-1)!;
    stages.push(
      change ? { ...last, [change[0]]: last[change[0]].replace(change[1], () => change[2]) } : last,
    );
  }
  return stages;
}

/** Brings a trial's outcome about. Texts that the student has typed can be had back. */
function demonstrate(lesson: Lesson, at: number, holds: boolean): void {
  const [{ change, place }, stages] = [lesson.trials[at], stagesOf(lesson)];
  const wanted = stages[at + 1];
  const isAsWritten = stages.some((stage) => areSame(stage, state.inputs));
  if (isAsWritten && !areSame(wanted, state.inputs)) edit(wanted);
  if (!isAsWritten && change && !holds)
    overwrite(wanted, "The lesson's texts have taken the place of yours.");
  if (place) go(place);
}

export function Trials({ lesson }: { lesson: Lesson }) {
  const { inputs } = useStore("inputs");
  const done = useProgress();
  const { seen, isFresh } = useSeen();
  const keys = lesson.trials.map(({ id }) => trialKey(lesson.id, id));
  const holding = lesson.trials.map(({ holds }) => Boolean(seen && isFresh && holds(seen)));
  useEffect(
    () => keys.filter((key, at) => holding[at] && !done.has(key)).forEach(markDone),
    [holding.join()],
  );

  // On a phone the views lie far below. The trial that is being shown goes along, at the top of the screen.
  const [carried, setCarried] = useState<{ at: number }>();
  const list = useRef<HTMLOListElement>(null);
  useLayoutEffect(() => {
    if (!carried) return;
    document.documentElement.style.setProperty(
      "--carried",
      `${list.current!.closest(".lesson")!.clientHeight}px`,
    );
    revealViews();
  }, [carried]);
  const putBack = (item: Element) => {
    setCarried(undefined);
    requestAnimationFrame(() => item.querySelector("button")!.focus());
  };
  const startOver = async () => {
    await openWork(lesson.work, `#lesson=${lesson.id}`);
    forget(keys);
  };
  return (
    <>
      <div class="spread">
        <h3>Try it</h3>
        {(!areSame(inputs, lesson.work.inputs) || keys.some((key) => done.has(key))) && (
          <button class="link" onClick={startOver}>
            Start over
          </button>
        )}
      </div>
      <ol class="tasks" aria-label="Things to try" ref={list}>
        {lesson.trials.map(({ text, showsInLesson }, at) => (
          <li class={carried?.at === at ? "carried" : ""}>
            <Prose text={text} />{" "}
            <button
              class="link"
              onClick={() => {
                demonstrate(lesson, at, holding[at]);
                if (!showsInLesson && matchMedia(PHONE).matches) setCarried({ at });
              }}
            >
              Show me
            </button>{" "}
            <span role="status">{done.has(keys[at]) && <Badge tone="good">Done</Badge>}</span>
            {carried?.at === at && (
              <button class="small put-back" onClick={(event) => putBack(event.currentTarget.parentElement!)}>
                <Icon name="up" /> Back to the lesson
              </button>
            )}
          </li>
        ))}
      </ol>
    </>
  );
}
