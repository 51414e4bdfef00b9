// The lists of lessons and of examples.
import { EXAMPLES, type Example } from "../content/examples";
import { LESSONS } from "../content/lessons";
import { openWork } from "../state/navigation";

function Shelf({ kind, items }: { kind: "lesson" | "example"; items: Example[] }) {
  return (
    <ol class={`shelf shelf-${kind}`}>
      {items.map(({ id, summary, work }) => (
        <li key={id}>
          <button onClick={() => openWork(work, `#${kind}=${id}`)}>
            <strong>{work.title}</strong>
            <span>{summary}</span>
          </button>
        </li>
      ))}
    </ol>
  );
}

export const Lessons = () => <Shelf kind="lesson" items={LESSONS} />;
export const Examples = () => <Shelf kind="example" items={EXAMPLES} />;
