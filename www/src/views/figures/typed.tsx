// How to type an expression, and what is wrong with a text that was typed into a small field.
import type { teaching } from "dshex";
import type { Trouble } from "../../worker/trouble";
import { Message } from "../../ui/Message";

export const READING_NAMES: Record<teaching.Reading, string> = {
  triples: "Triples",
  word: "Letters in order",
  anagram: "Letters in any order",
};

export const TypingHint = ({ reading }: { reading: teaching.Reading }) => (
  <>
    Type <kbd>0</kbd> for ∅, <kbd>eps</kbd> for ε
    {reading !== "word" && (
      <>
        , <kbd>||</kbd> for ‖
      </>
    )}
    {reading === "triples" && (
      <>
        , <kbd>{"->"}</kbd> for →
      </>
    )}
    .
  </>
);

const SOURCES: Record<string, string> = {
  expression: "the expression",
  items: "what it is derived by",
  answer: "your answer",
};

export function Problem({ trouble }: { trouble: Trouble }) {
  const [{ message, range, help }] = trouble.diagnostics;
  const source = range?.source && SOURCES[range.source];
  const place = source
    ? `At character ${range.start.column} of ${source}: `
    : range
      ? `Line ${range.start.line}: `
      : "";
  const sentence = place + message;
  return (
    <p class="problem bad">
      <Message text={sentence[0].toUpperCase() + sentence.slice(1) + (help ? ` (${help})` : "")} />
    </p>
  );
}
