// Chooses a node and a shape.
import type { Term } from "dshex";
import { useMemo } from "preact/hooks";
import { useAnswer } from "../../engine/useAnswer";
import { sameTerm, shortened } from "../../text/terms";
import { select, useStore } from "../../state/store";
import type { Pair } from "../../work/work";

const MAX_NODES = 500;
const MAX_NAME = 40;

/** The name of a pair's node and shape. The worker is asked for what the page does not know. */
export function useNames({ node, shape }: Pair): [node: string, shape: string] {
  const { reading, verdicts } = useStore("reading", "verdicts");
  const nodeName =
    reading.value?.nodes.find(({ term }) => term === node)?.name ??
    verdicts.value?.rows.find((row) => sameTerm(row.node, node))?.nodeName;
  const shapeName = reading.value?.shapes?.find(({ label }) => label === shape)?.name;
  const { value, isStale } = useAnswer(
    "name",
    nodeName && shapeName ? undefined : { terms: [node], shapes: [shape] },
  );
  const asked = isStale ? undefined : value;
  return [nodeName ?? asked?.terms[0] ?? "…", shapeName ?? asked?.shapes[0] ?? "…"];
}

export function ShapePicker({ shape, onChange }: { shape: string; onChange(label: string): void }) {
  const shapes = useStore("reading").reading.value?.shapes;
  const options = useMemo(
    () => shapes?.map(({ label, name }) => <option value={label}>{shortened(name, MAX_NAME)}</option>),
    [shapes],
  );
  return (
    <select
      class="code"
      aria-label="Shape"
      value={shape}
      onChange={(event) => onChange(event.currentTarget.value)}
    >
      {options ?? <option value={shape}>…</option>}
    </select>
  );
}

export function PairPicker({ node, shape }: Pair) {
  const listed = useStore("reading").reading.value?.nodes.slice(0, MAX_NODES) ?? [];
  const [name] = useNames({ node, shape });
  const nodes: { term: Term; name: string }[] = listed.some(({ term }) => term === node)
    ? listed
    : [{ term: node, name }, ...listed];
  return (
    <span class="pair">
      <select
        class="code"
        aria-label="Node"
        value={name}
        onChange={(event) => select({ node: nodes[event.currentTarget.selectedIndex].term, shape })}
      >
        {nodes.map((option) => (
          <option value={option.name}>{shortened(option.name, MAX_NAME)}</option>
        ))}
      </select>
      @
      <ShapePicker shape={shape} onChange={(label) => select({ node, shape: label })} />
    </span>
  );
}
