// The data as the triples that it stands for, with every IRI spelt out.
import { counted } from "../../text/counts";
import { useSeen } from "./useSeen";

const MAX_SHOWN = 12;

export function TripleTable() {
  const triples = useSeen().seen?.triples ?? [];
  if (triples.length === 0)
    return <p class="muted">The triples are listed here while the data can be read.</p>;
  return (
    <details class="spelt-out" open>
      <summary>The {counted(triples.length, "triple")} of your data, spelt out</summary>
      {triples.slice(0, MAX_SHOWN).map(({ full: [subject, predicate, object] }) => (
        <pre>{`${subject}\n  ${predicate}\n    ${object} .`}</pre>
      ))}
      {triples.length > MAX_SHOWN && <p class="muted">and so on</p>}
    </details>
  );
}
