// An exercise: its question, a place to answer it, and what the engine makes of the answer.
import { useId, useState } from "preact/hooks";
import { type Exercise, type OnExpression, isOnSchema } from "../../work/exercise";
import { ask } from "../../engine/client";
import type { Arguments, Value } from "../../worker/protocol";
import type { Outcome } from "../../worker/trouble";
import { useAnswer } from "../../engine/useAnswer";
import { exerciseKey, markDone, useProgress } from "../../state/progress";
import { go, state } from "../../state/store";
import { Badge } from "../../ui/controls";
import { revealViews } from "../../ui/useViewport";
import type { Mark, Posed } from "../../worker/exercises";
import { Formula } from "../figures/Line";
import { Problem, TypingHint } from "../figures/typed";
import { Prose } from "./Page";

const outcomeOf = <Q extends "mark" | "solution">(question: Q, args: Arguments<Q>) =>
  new Promise<Outcome<Value<Q>>>((resolve) => ask(question, args, state.settled, resolve));

const Turtle = ({ text }: { text: string }) => <pre>{text.trim() || "# no triples at all"}</pre>;

function Question({ exercise, posed }: { exercise: Exercise; posed: Posed }) {
  const { line, item, shape, accepted, rejected } = posed;
  if (exercise.kind === "data") {
    if (exercise.task) return <p class="own-text">{exercise.task}</p>;
    return (
      <>
        <p>
          Write data in which <code>:n</code> has the shape <code>{shape}</code>.
        </p>
        <pre>{exercise.schema.trim()}</pre>
      </>
    );
  }
  if (exercise.kind === "shape") {
    return (
      <>
        <p>
          Write a shape <code>{shape}</code> that <code>:n</code> has in each of these graphs
        </p>
        {accepted!.map((text) => (
          <Turtle text={text} />
        ))}
        <p>and in none of these.</p>
        {rejected!.map((text) => (
          <Turtle text={text} />
        ))}
      </>
    );
  }
  const by = [exercise.reading === "triples" ? "the triple " : "the letter ", <code>{item}</code>];
  const questions = {
    nullable: "Is this nullable?",
    rule: ["Deriving by ", by, ", which rule rewrites the marked part?"],
    derivative: ["What is this derivative, by ", by, "?"],
  };
  return (
    <>
      <p>{questions[exercise.kind]}</p>
      <div class="asked">
        <Formula line={line!} />
      </div>
    </>
  );
}

interface FieldProps {
  exercise: Exercise;
  posed: Posed;
  answer: string;
  setAnswer(answer: string): void;
}

function Field({ exercise, posed: { choices }, answer, setAnswer }: FieldProps) {
  const name = useId();
  if (choices) {
    return (
      <div class={`options of-${exercise.kind}`} role="radiogroup" aria-label="Your answer">
        {choices.map((choice) => (
          <label>
            <input type="radio" name={name} checked={choice === answer} onChange={() => setAnswer(choice)} />
            {choice}
          </label>
        ))}
      </div>
    );
  }
  const field = {
    class: "code",
    "aria-label": "Your answer",
    "aria-describedby": name,
    spellcheck: false,
    autocapitalize: "off" as const,
    value: answer,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => setAnswer(currentTarget.value),
  };
  return (
    <>
      {isOnSchema(exercise) ? <textarea rows={4} {...field} /> : <input {...field} />}
      <p class="hint muted" id={name}>
        {isOnSchema(exercise) ? (
          "The prefixes are declared for you."
        ) : (
          <TypingHint reading={exercise.reading} />
        )}
      </p>
    </>
  );
}

function Marked({ outcome: { value, trouble } }: { outcome: Outcome<Mark> }) {
  if (trouble) return <Problem trouble={trouble} />;
  return (
    <>
      <p>
        <Badge tone={value.isRight ? "good" : "bad"}>{value.isRight ? "Right" : "Not yet"}</Badge>{" "}
        <Prose text={value.message} /> {value.reason}
      </p>
      {value.graph !== undefined && <Turtle text={value.graph} />}
    </>
  );
}

function workOut({ expression, item, reading }: OnExpression): void {
  go({
    view: "derivatives",
    figure: "notepad",
    everyRule: true,
    notepad: { expression, items: item, reading },
  });
  revealViews();
}

/** The way to the solution, which is offered once an answer has been tried. */
function Solution({ exercise }: { exercise: Exercise }) {
  const [solution, setSolution] = useState<Outcome<string | undefined>>();
  if (exercise.kind === "nullable") return null;
  if (!isOnSchema(exercise)) {
    return (
      <button type="button" class="link" onClick={() => workOut(exercise)}>
        Work it out in the notepad
      </button>
    );
  }
  return (
    <details onToggle={() => outcomeOf("solution", exercise).then(setSolution)}>
      <summary>One solution</summary>
      {solution && (solution.value ? <pre>{solution.value}</pre> : <p class="muted">None could be found.</p>)}
    </details>
  );
}

function Form({ exercise, posed }: { exercise: Exercise; posed: Posed }) {
  const starter = { data: ":n ", shape: `${posed.shape} {\n  \n}` }[exercise.kind as string] ?? "";
  const [answer, setAnswer] = useState(starter);
  const [marked, setMarked] = useState<{ answer: string; outcome: Outcome<Mark> }>();
  const key = exerciseKey(exercise);
  const isDone = useProgress().has(key);
  const isBlank = posed.choices && !answer;
  const check = async (event: Event) => {
    event.preventDefault();
    if (isBlank) return;
    const outcome = await outcomeOf("mark", { exercise, answer });
    setMarked({ answer, outcome });
    if (outcome.value?.isRight) markDone(key);
  };
  return (
    <form onSubmit={check}>
      <Question {...{ exercise, posed }} />
      <Field {...{ exercise, posed, answer, setAnswer }} />
      <div class="spread">
        <button class="small" aria-disabled={isBlank}>
          Check
        </button>
        {isDone && <Badge tone="good">Done</Badge>}
      </div>
      <div class={marked?.answer === answer ? "marked" : "marked muted"} role="status">
        {marked && <Marked outcome={marked.outcome} />}
      </div>
      {marked && <Solution exercise={exercise} />}
    </form>
  );
}

function Item({ exercise }: { exercise: Exercise }) {
  const { value, trouble } = useAnswer("pose", exercise);
  if (value) return <Form exercise={exercise} posed={value} />;
  if (!trouble) return <p class="muted">Working…</p>;
  return (
    <>
      <p>This exercise cannot be set.</p>
      <Problem trouble={trouble} />
    </>
  );
}

export function Exercises({ exercises }: { exercises: Exercise[] }) {
  if (exercises.length === 0) return null;
  return (
    <>
      <h3>Exercises</h3>
      <ol class="tasks exercises" aria-label="Exercises">
        {exercises.map((exercise, at) => (
          <li key={`${at} ${exerciseKey(exercise)}`}>
            <Item exercise={exercise} />
          </li>
        ))}
      </ol>
    </>
  );
}
