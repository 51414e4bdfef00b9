// The playground's frame: the header, the editors, the views and the status bar.
import { useLayoutEffect } from "preact/hooks";
import { Editors } from "./Editors";
import { keep, openDraftFile } from "../state/navigation";
import { go, notify, state, useStore } from "../state/store";
import { Results } from "../views/Results";
import { Typing } from "../views/Typing";
import { Tabs } from "../ui/controls";
import { Dialog } from "./Dialog";
import { dropZone } from "../ui/files";
import { Header } from "./Header";
import { lazy } from "../ui/lazy";
import { Permission } from "./Permission";
import { Splitter } from "../ui/Splitter";
import { StatusBar } from "./StatusBar";
import { Welcome } from "./Welcome";

const Lesson = lazy(async () => (await import("../views/lesson/Lesson")).Lesson);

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
  derivatives: lazy(async () => (await import("../views/Derivatives")).Derivatives),
  tools: lazy(async () => (await import("../views/tools/Tools")).Tools),
};

/** A file that misses every editor can only be a draft. */
function openStray(text: string, name: string): void {
  if (name.endsWith(".json")) openDraftFile(text, name);
  else notify(`To open ${name}, drop it on the editor that it is for.`);
}

/** Ctrl+S is pressed by habit, and the browser would save the page without its texts. */
async function onKeyDown(event: KeyboardEvent): Promise<void> {
  if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || event.altKey) return;
  event.preventDefault();
  await keep();
  if (state.saving === "saved") notify("Saved under Drafts, as every edit is.");
}

export function App() {
  const { opened, place } = useStore("opened", "place");
  const View = VIEWS[place.view];
  useLayoutEffect(() => void scrollTo(0, 0), [opened]);
  useLayoutEffect(() => {
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, []);
  return (
    <div class="app" {...dropZone(openStray)}>
      <Header />
      <Permission />
      {opened <= 1 && <Welcome />}
      <main key={opened}>
        {place.lesson && (
          <section key={place.lesson} class="lesson" aria-label="Lesson">
            <Lesson />
          </section>
        )}
        <div class="bench">
          <Editors />
          <Splitter label="Width of the editors" of="width" />
          <section class="views" aria-label="Views">
            <Tabs label="View" value={place.view} options={TITLES} onChange={(view) => go({ view })}>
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
