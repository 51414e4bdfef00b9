// The playground's frame: the header, the editors, the views and the status bar.
import { useLayoutEffect } from "preact/hooks";
import { Editors } from "../editor/Editors";
import { go, useStore } from "../state/store";
import { Derivatives } from "../views/Derivatives";
import { Results } from "../views/Results";
import { Typing } from "../views/Typing";
import { Tabs } from "./controls";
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
