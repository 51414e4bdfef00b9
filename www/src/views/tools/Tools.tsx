// The tools, under a menu that says what each is for.
import type { FunctionComponent } from "preact";
import { go, useStore } from "../../state/store";
import "../../styles/tools.css";
import type { Place } from "../../work/work";
import { Classes } from "./Classes";
import { Compare } from "./Compare";
import { AsObject, Match, Transform } from "./readers";
import { Convert, Infer, Ocl, Sparql } from "./writers";

const [SCHEMA, NOTATIONS, NODE] = ["The schema", "Other notations", "A node that conforms"];

const TOOLS: Record<Place["tool"], { group: string; title: string; Tool: FunctionComponent }> = {
  infer: { group: SCHEMA, title: "Draft a schema from the data", Tool: Infer },
  compare: { group: SCHEMA, title: "Compare with a new version", Tool: Compare },
  classes: { group: SCHEMA, title: "Find shapes that can be slow", Tool: Classes },
  convert: { group: NOTATIONS, title: "Convert to ShExC, ShExJ or ShExR", Tool: Convert },
  sparql: { group: NOTATIONS, title: "Write a shape as SPARQL", Tool: Sparql },
  ocl: { group: NOTATIONS, title: "Translate OCL", Tool: Ocl },
  object: { group: NODE, title: "Read a node as a typed object", Tool: AsObject },
  match: { group: NODE, title: "List a node's matched triples", Tool: Match },
  transform: { group: NODE, title: "Transform a node by ShExMap", Tool: Transform },
};

const optionsIn = (wanted: string) =>
  Object.entries(TOOLS).map(
    ([id, { group, title }]) => group === wanted && <option value={id}>{title}</option>,
  );

export function Tools() {
  const { tool } = useStore("place").place;
  const { Tool } = TOOLS[tool];
  return (
    <>
      <div class="toolbar tools">
        <label for="tool">Tool</label>
        <select
          id="tool"
          value={tool}
          onChange={({ currentTarget }) => go({ tool: currentTarget.value as Place["tool"] })}
        >
          {[SCHEMA, NOTATIONS, NODE].map((group) => (
            <optgroup label={group}>{optionsIn(group)}</optgroup>
          ))}
        </select>
      </div>
      <Tool />
    </>
  );
}
