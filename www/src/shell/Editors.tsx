// The schema, the data and the shape map, each with what the worker has found in it.
import { type State, edit, state, update, useStore } from "../state/store";
import { counted } from "../text/counts";
import { Splitter } from "../ui/Splitter";
import { Glance } from "./StatusBar";
import type { Problems } from "../editor/annotations";
import { DataPane } from "./DataPane";
import { Pane } from "../editor/Pane";

/** Opens the imports, with a place for the text of `iri`. */
function Supply({ iri }: { iri?: string }) {
  if (iri === undefined) return null;
  const supply = () => {
    edit({ imports: { [iri]: "", ...state.inputs.imports } });
    update({ dialog: "options" });
  };
  return (
    <button class="small" onClick={supply}>
      Supply it…
    </button>
  );
}

function mapProblems({ trouble, value, inputs }: State["verdicts"]): Problems | undefined {
  const diagnostics = trouble?.kind === "map" ? trouble.diagnostics : trouble ? [] : (value?.warnings ?? []);
  return inputs && { text: inputs.map, diagnostics, isRead: !trouble };
}

export function Editors() {
  const { reading, verdicts } = useStore("reading", "verdicts");
  const { inputs } = reading;
  const read = reading.trouble ? undefined : reading.value;
  const problemsOf = (field: "schema" | "data") =>
    inputs && { text: inputs[field], diagnostics: [], isRead: true, ...read?.[field] };
  const shapes = read?.shapes?.filter(({ label }) => label !== "START");
  const schemaNote = shapes && counted(shapes.length, "shape") + (inputs?.closed ? ", read as CLOSED" : "");
  const dataNote = read?.size === undefined ? "" : counted(read.size, "triple");
  return (
    <div class="editors">
      <Pane field="schema" problems={problemsOf("schema")} note={schemaNote}>
        <Supply iri={read?.missingImport} />
      </Pane>
      <Splitter label="Height of the schema" of="height" />
      <DataPane problems={problemsOf("data")} note={dataNote}>
        <Supply iri={read?.missingContext} />
      </DataPane>
      <Pane field="map" problems={mapProblems(verdicts)} />
      <Glance />
    </div>
  );
}
