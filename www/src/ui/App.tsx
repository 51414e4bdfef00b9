// The playground's frame: the header, the editors, the views and the status bar.
import { useLayoutEffect } from "preact/hooks";
import { Pane } from "../editor/Pane";
import { edit, go, state, update, useStore } from "../state/store";
import { Derivatives } from "../views/Derivatives";
import { Results } from "../views/Results";
import { Typing } from "../views/Typing";
import { Tabs, counted } from "./controls";
import { Dialog } from "./Dialog";
import { Header } from "./Header";
import { lazy } from "./lazy";
import { Splitter } from "./Splitter";
import { StatusBar } from "./StatusBar";

const Lesson = lazy(async () => (await import("../views/Lesson")).Lesson);

const TITLES = {
  results: "Results",
  typing: "Typing",
  graph: "Graph",
  derivatives: "Derivatives",
  tools: "Tools",
};
const VIEWS = {
  results: Results,
  typing: Typing,
  graph: lazy(async () => (await import("../views/Picture")).Picture),
  derivatives: Derivatives,
  tools: lazy(async () => (await import("../views/tools/Tools")).Tools),
};

function Editors() {
  const { reading, verdicts } = useStore("reading", "verdicts");
  const read = reading.trouble ? undefined : reading.value;
  const problemsOf = (field: "schema" | "data") => read && { ...read[field], text: reading.inputs![field] };
  const { trouble, value, inputs } = verdicts;
  const mapDiagnostics = trouble
    ? trouble.kind === "map"
      ? trouble.diagnostics
      : []
    : (value?.warnings ?? []);
  const supply = (iri?: string) => {
    if (iri !== undefined) edit({ imports: { [iri]: "", ...state.inputs.imports } });
    update({ dialog: "options" });
  };
  const shapes = read?.shapes?.filter(({ label }) => label !== "START");
  return (
    <div class="editors">
      <Pane field="schema" problems={problemsOf("schema")} note={shapes && counted(shapes.length, "shape")}>
        {read?.missingImport !== undefined && (
          <button class="small" onClick={() => supply(read.missingImport)}>
            Supply it…
          </button>
        )}
      </Pane>
      <Splitter label="Height of the schema" of="height" />
      <Pane
        field="data"
        problems={problemsOf("data")}
        note={read?.size === undefined ? "" : counted(read.size, "triple")}
      >
        {read?.data.diagnostics[0]?.code === "missing-context" && (
          <button class="small" onClick={() => supply()}>
            Supply it…
          </button>
        )}
      </Pane>
      <Pane
        field="map"
        problems={inputs && { text: inputs.map, diagnostics: mapDiagnostics, isRead: !trouble }}
      />
    </div>
  );
}

/** A file that misses every editor must not replace the page. */
function keepPage(event: DragEvent): void {
  if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
}

export function App() {
  const { opened, place } = useStore("opened", "place");
  const View = VIEWS[place.view];
  useLayoutEffect(() => void scrollTo(0, 0), [opened]);
  return (
    <div class="app" onDragOver={keepPage} onDrop={keepPage}>
      <Header />
      <main key={opened}>
        {place.lesson && (
          <section class="lesson" aria-label="Lesson">
            <Lesson />
          </section>
        )}
        <div class="bench">
          <Editors />
          <Splitter label="Width of the editors" of="width" />
          <section class="views" aria-label="Views">
            <Tabs
              class="tabs"
              label="View"
              value={place.view}
              options={TITLES}
              onChange={(view) => go({ view })}
            >
              <View />
            </Tabs>
          </section>
        </div>
      </main>
      <StatusBar />
      <Dialog />
    </div>
  );
}
