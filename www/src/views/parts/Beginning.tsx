// What the views show until there are both a shape and a triple: the ways to begin.
import { go, update, useStore } from "../../state/store";
import { Empty } from "../../ui/controls";
import { TroubleNote } from "../../ui/Diagnostics";

const link = (text: string, onClick: () => void) => (
  <button class="link" onClick={onClick}>
    {text}
  </button>
);

export function Beginning() {
  const read = useStore("reading").reading.value;
  if (read?.size && read.shapes?.length === 0) {
    const draft = link("draft one from this data", () => go({ view: "tools", tool: "infer" }));
    return <Empty>Write a schema, or {draft}.</Empty>;
  }
  const lesson = link("a lesson", () => update({ dialog: "lessons" }));
  const example = link("an example", () => update({ dialog: "examples" }));
  return (
    <Empty>
      Write {read?.shapes?.length ? "some data" : "a schema and some data"}, or start from {lesson} or{" "}
      {example}.
    </Empty>
  );
}

/** What stands in a view that needs a node and a shape, and has none. */
export function NoPair() {
  const { trouble, inputs } = useStore("verdicts").verdicts;
  if (trouble) return <TroubleNote trouble={trouble} />;
  return inputs ? <Beginning /> : <Empty>Working…</Empty>;
}
