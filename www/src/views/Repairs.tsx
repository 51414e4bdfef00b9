// Repairs, each shown as a change to the text of the data and applied as an edit of it.
import { editors } from "../ui/editors";
import { useAnswer } from "../engine/useAnswer";
import { type Splice, spliced } from "../text/splice";
import { overwrite, select, state, useStore } from "../state/store";
import type { Pair } from "../work/work";

const MAX_LINES = 12;

function apply(pair: Pair, splice: Splice): void {
  select(pair);
  overwrite({ data: spliced(state.inputs.data, splice) }, "The data was changed.");
  // The button is about to go. Where there is a keyboard, its undo key should work at once.
  if (matchMedia("(pointer: fine)").matches) editors.get("data")?.contentDOM.focus({ preventScroll: true });
}

export function Repairs({
  pair,
  needsTurtle,
  isWanted,
}: {
  pair: Pair;
  needsTurtle: boolean;
  isWanted: boolean;
}) {
  const { value, trouble, inputs, isStale } = useAnswer("repairs", isWanted ? pair : undefined);
  const isCurrent = useStore("inputs").inputs === inputs && !isStale;
  const absence = trouble
    ? trouble.diagnostics[0].message
    : value
      ? "No small change to the data was found that mends this."
      : "Looking…";
  return (
    <>
      <h3>Repairs</h3>
      {(trouble || !value?.length) && <p class="muted">{absence}</p>}
      <ul class="repairs" aria-label="Repairs" aria-busy={!isCurrent}>
        {!trouble &&
          value?.map(({ description, kind, lines, splice }) => (
            <li key={description} class={kind === "escape" ? "offer escape" : "offer"}>
              <div class="spread">
                <p>
                  {description[0].toUpperCase() + description.slice(1)}
                  {kind === "addition" && <span class="muted"> (with sample values)</span>}
                </p>
                {splice ? (
                  <button
                    class="small"
                    aria-disabled={!isCurrent}
                    onClick={() => isCurrent && apply(pair, splice)}
                  >
                    Apply
                  </button>
                ) : (
                  <span class="muted">{needsTurtle ? "Needs Turtle" : "Make it by hand"}</span>
                )}
              </div>
              <pre class="diff">
                {lines.slice(0, MAX_LINES).map(({ sign, text }) => {
                  const Line = sign === "+" ? "ins" : "del";
                  return <Line>{`${sign} ${text.length > 400 ? `${text.slice(0, 400)}…` : text}`}</Line>;
                })}
                {lines.length > MAX_LINES && <span>… and {lines.length - MAX_LINES} more</span>}
              </pre>
            </li>
          ))}
      </ul>
    </>
  );
}
