// Where a teacher writes exercises. The engine sets each as it is typed, and says what keeps it from doing so.
import { type Exercise, type OnExpression, type ShapeExercise, isOnSchema } from "../../work/exercise";
import { useAnswer } from "../../engine/useAnswer";
import { notify } from "../../state/store";
import { IconButton } from "../../ui/controls";
import { counted } from "../../text/counts";
import { Icon } from "../../ui/Icon";
import { Formula } from "../figures/Line";
import { Problem, READING_NAMES, TypingHint } from "../figures/typed";

const ON_EXPRESSION = { expression: "a ‖ b*", item: "b", reading: "triples" } as const;

/** Each kind by its name, with the exercise that a new one starts as. */
const KINDS: Record<Exercise["kind"], [name: string, start: Exercise]> = {
  nullable: ["Is it nullable?", { kind: "nullable", ...ON_EXPRESSION, item: "" }],
  rule: ["Which rule applies?", { kind: "rule", ...ON_EXPRESSION }],
  derivative: ["What is the derivative?", { kind: "derivative", ...ON_EXPRESSION }],
  data: ["Write data", { kind: "data", schema: ":S {\n  :name xsd:string\n}" }],
  shape: [
    "Write a shape",
    { kind: "shape", schema: ":S {\n  :p . +\n}", graphs: [":n :p 1, 2 .", ":n :q 1 ."] },
  ],
};

interface Editing<T> {
  exercise: T;
  onChange(exercise: T): void;
}

function remove<T>(noun: string, items: T[], at: number, set: (items: T[]) => void): void {
  set(items.toSpliced(at, 1));
  notify(`The ${noun} was removed.`, { action: { label: "Undo", run: () => set(items) } });
}

function TextField({
  label,
  value,
  rows,
  onChange,
}: {
  label: string;
  value: string;
  rows?: number;
  onChange(text: string): void;
}) {
  const field = {
    class: "code",
    spellcheck: false,
    autocapitalize: "off" as const,
    value,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) => onChange(currentTarget.value),
  };
  return (
    <label class="field">
      {label}
      {rows ? <textarea rows={rows} {...field} /> : <input {...field} />}
    </label>
  );
}

function ExpressionFields({ exercise, onChange }: Editing<OnExpression>) {
  const { kind, expression, item, reading, line = 0 } = exercise;
  const set = (change: Partial<OnExpression>) => onChange({ ...exercise, ...change });
  return (
    <>
      <select
        aria-label="What it is about"
        value={reading}
        onChange={(event) => set({ reading: event.currentTarget.value as typeof reading })}
      >
        {Object.entries(READING_NAMES).map(([value, name]) => (
          <option value={value}>{name}</option>
        ))}
      </select>
      <TextField label="Expression" value={expression} onChange={(expression) => set({ expression })} />
      <p class="hint muted">
        <TypingHint reading={reading} />
      </p>
      {kind !== "nullable" && (
        <TextField label="Derived by" value={item} onChange={(item) => set({ item })} />
      )}
      {kind === "rule" && (
        <button class="link" onClick={() => set({ line: line + 1 })}>
          Ask about the next line
        </button>
      )}
    </>
  );
}

function GraphFields({ exercise, onChange }: Editing<ShapeExercise>) {
  const { graphs } = exercise;
  const set = (graphs: string[]) => onChange({ ...exercise, graphs });
  return (
    <>
      {graphs.map((text, at) => (
        <div class="spread">
          <TextField
            label={`Graph ${at + 1}, about :n`}
            rows={2}
            value={text}
            onChange={(text) => set(graphs.with(at, text))}
          />
          <IconButton
            icon="trash"
            label={`Remove graph ${at + 1}`}
            onClick={() => remove("graph", graphs, at, set)}
          />
        </div>
      ))}
      <button class="link" onClick={() => set([...graphs, ""])}>
        Add a graph
      </button>
    </>
  );
}

function Preview({ exercise }: { exercise: Exercise }) {
  const { value, trouble } = useAnswer("pose", exercise);
  if (trouble) return <Problem trouble={trouble} />;
  const { line, accepted, rejected = [] } = value ?? {};
  if (line) return <Formula line={line} />;
  return (
    accepted && (
      <p class="muted">
        Your shape accepts {counted(accepted.length, "graph")} and rejects {rejected.length}.
      </p>
    )
  );
}

function Fields({ exercise, onChange }: Editing<Exercise>) {
  if (!isOnSchema(exercise)) return <ExpressionFields {...{ exercise, onChange }} />;
  const label =
    exercise.kind === "data" ? "The schema, whose first shape :n is to have" : "A shape that solves it";
  return (
    <>
      <TextField
        label={label}
        rows={4}
        value={exercise.schema}
        onChange={(schema) => onChange({ ...exercise, schema })}
      />
      {exercise.kind === "data" && (
        <TextField
          label="The task in words, if the schema is to be hidden"
          rows={2}
          value={exercise.task ?? ""}
          onChange={(task) => onChange({ ...exercise, task })}
        />
      )}
      {exercise.kind === "shape" && <GraphFields {...{ exercise, onChange }} />}
    </>
  );
}

export function ExerciseEditors({
  exercises,
  onChange,
}: {
  exercises: Exercise[];
  onChange(exercises: Exercise[]): void;
}) {
  return (
    <>
      <h3>Exercises</h3>
      <ol class="tasks exercises" aria-label="Exercises">
        {exercises.map((exercise, at) => (
          <li>
            <div class="editing">
              <div class="spread">
                <strong>{KINDS[exercise.kind][0]}</strong>
                <IconButton
                  icon="trash"
                  label={`Remove exercise ${at + 1}`}
                  onClick={() => remove("exercise", exercises, at, onChange)}
                />
              </div>
              <Fields exercise={exercise} onChange={(changed) => onChange(exercises.with(at, changed))} />
              <div role="status">
                <Preview exercise={exercise} />
              </div>
            </div>
          </li>
        ))}
      </ol>
      <div class="kinds" role="group" aria-label="Add an exercise">
        {Object.values(KINDS).map(([name, start]) => (
          <button class="small" onClick={() => onChange([...exercises, start])}>
            <Icon name="plus" /> {name}
          </button>
        ))}
      </div>
    </>
  );
}
