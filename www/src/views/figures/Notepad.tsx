// Any expression that is typed, derived by any triples or by the letters of a word.
import { useState } from "preact/hooks";
import { useAnswer } from "../../engine/useAnswer";
import { isEmbedded, keep } from "../../state/navigation";
import { go, state, useStore } from "../../state/store";
import { FIRST_NOTEPAD, type Notepad as Notes } from "../../work/work";
import { Choice } from "../../ui/controls";
import { Derivation } from "./Derivation";
import { Problem, READING_NAMES, TypingHint } from "./typed";

function note(change: Partial<Notes>): void {
  go({ notepad: { ...FIRST_NOTEPAD, ...state.place.notepad, ...change } });
  // What is typed here is an edit like any other, and makes a draft.
  if (state.saving === "unedited" && !isEmbedded) keep();
}

function Field({ label, name }: { label: string; name: "expression" | "items" }) {
  const { notepad = FIRST_NOTEPAD } = useStore("place").place;
  return (
    <label>
      {label}
      <input
        class="code"
        spellcheck={false}
        autocapitalize="off"
        value={notepad[name]}
        onInput={(event) => note({ [name]: event.currentTarget.value })}
      />
    </label>
  );
}

export function Notepad() {
  const { notepad = FIRST_NOTEPAD, everyRule } = useStore("place").place;
  const { value, trouble } = useAnswer("notepad", notepad);
  const [position, select] = useState(1);
  const steps = value?.steps.map((step, at) =>
    everyRule || at === position ? step : { ...step, lines: [] },
  );
  return (
    <>
      <div class="toolbar notepad">
        <Field label="Expression" name="expression" />
        <Field label={notepad.reading === "triples" ? "Triples" : "Word"} name="items" />
        <Choice
          label="What it is about"
          value={notepad.reading}
          options={READING_NAMES}
          onChange={(reading) => note({ reading })}
        />
        <div role="status">
          {trouble ? (
            <Problem trouble={trouble} />
          ) : (
            <p class="muted">
              <TypingHint reading={notepad.reading} />
            </p>
          )}
        </div>
      </div>
      {value && steps && (
        <div class="answer" inert={trouble !== undefined}>
          <Derivation
            derivation={{ ...value, steps }}
            reading={value.reading}
            position={position}
            select={select}
          />
        </div>
      )}
    </>
  );
}
