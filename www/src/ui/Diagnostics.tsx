// Diagnostics as lines of text, and what a view shows when its question has no answer.
import type { Diagnostic, Range } from "dshex";
import type { ComponentChildren } from "preact";
import { editors, jumpTo } from "./editors";
import { runAgain } from "../engine/client";
import { type Trouble, isOfText } from "../worker/trouble";
import { overwrite, state, update } from "../state/store";
import type { TextField } from "../work/work";
import { Empty } from "./controls";
import { Icon } from "./Icon";
import { Message } from "./Message";

/** A place in a text, which is a link if that text has an editor. */
export function PlaceLink({ field, range, text }: { field: TextField; range?: Range; text?: string }) {
  if (!range) return null;
  const { line, column } = range.start;
  if (range.source) return <span class="place">{`<${range.source}> line ${line}`}</span>;
  if (!editors.has(field)) return <span class="place">{`${field} line ${line}`}</span>;
  return (
    <button class="link place" onClick={() => jumpTo(field, range)}>
      {text ?? `${line}:${column}`}
    </button>
  );
}

interface LineProps {
  diagnostic: Diagnostic;
  field: TextField;
  isWarning?: boolean;
  children?: ComponentChildren;
}

/** Whether it is about a text that the user can supply. Its help speaks of the package's options, which the page sets. */
export const isSupplied = ({ code }: Diagnostic) => code === "missing-import" || code === "missing-context";

export function DiagnosticLine({ diagnostic, field, isWarning, children }: LineProps) {
  const { message, range, help, fix } = diagnostic;
  return (
    <li>
      <span role="img" aria-label={isWarning ? "warning" : "error"}>
        <Icon name={isWarning ? "warn" : "fail"} />
      </span>
      <PlaceLink {...{ field, range }} />
      <span class="message">
        <Message text={message} />
        {help && !fix && !isSupplied(diagnostic) && (
          <span class="help">
            <Message text={help} />
          </span>
        )}
      </span>
      {children}
    </li>
  );
}

const clearMap = () => overwrite({ map: "" }, "The shape map was cleared.");

const allowMore = () =>
  update({ access: { ...state.access, allowance: 10 * state.access.allowance }, attempt: state.attempt + 1 });

/** What to do about a source's failure, and the references that led to it. The page has a button for the options. */
const Circumstances = ({ diagnostics: [{ help, args }, ...ways] }: { diagnostics: Diagnostic[] }) => (
  <>
    {ways.map(({ message, range }) => (
      <span class="help">
        {message} <PlaceLink field="schema" range={range} text={`schema line ${range?.start.line}`} />
      </span>
    ))}
    {help && (
      <span class="help">
        <Message text={args?.alternative ?? help} />
      </span>
    )}
  </>
);

export function TroubleNote({ trouble: { kind, diagnostics } }: { trouble: Trouble }) {
  const isText = isOfText(kind);
  const [first] = diagnostics;
  const isAtLimit = kind === "source" && first.code.startsWith("max-");
  // As when a new schema has been pasted beside an old map.
  const isMapAstray =
    kind === "map" && editors.has("map") && ["undefined-shape", "undeclared-prefix"].includes(first.code);
  return (
    <div class="trouble" role="status">
      <Icon name="warn" />
      <p>
        <strong>
          {isText ? `The ${kind === "map" ? "shape map" : kind} has an error. ` : "No verdict. "}
        </strong>
        {isText && <PlaceLink field={kind} range={first.range} text={`Line ${first.range?.start.line}:`} />}{" "}
        <Message text={first.message} />
        {kind === "source" && <Circumstances diagnostics={diagnostics} />}
      </p>
      {isAtLimit && <button onClick={allowMore}>Allow ten times as many</button>}
      {["stopped", "broken", "source"].includes(kind) && !isAtLimit && (
        <button onClick={runAgain}>Run again</button>
      )}
      {isMapAstray && <button onClick={clearMap}>Clear the map</button>}
    </div>
  );
}

interface AnsweredProps<T> {
  answer: { value?: T; trouble?: Trouble; isStale: boolean };
  children(value: T): ComponentChildren;
}

/** Shows an answer. While a text has an error, the last answer stays in sight, faded and out of reach. */
export function Answered<T>({ answer: { value, trouble, isStale }, children }: AnsweredProps<T>) {
  if (value === undefined) return trouble ? <TroubleNote trouble={trouble} /> : <Empty>Working…</Empty>;
  return (
    <div class="answer">
      {trouble && <TroubleNote trouble={trouble} />}
      <div class="answer" inert={trouble !== undefined} aria-busy={isStale}>
        {children(value)}
      </div>
    </div>
  );
}
