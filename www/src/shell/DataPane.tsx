// The data: a text, or the source that it is fetched from.
import type { ComponentChildren } from "preact";
import type { Source } from "../work/source";
import { edit, state, update, useStore } from "../state/store";
import { lazy } from "../ui/lazy";
import type { Problems } from "../editor/annotations";
import { Pane } from "../editor/Pane";

const SourceForm = lazy(async () => (await import("../live/SourceForm")).SourceForm);

const KINDS = { text: "as text", endpoint: "at an endpoint", wikibase: "in Wikidata" };

/** What was typed for each kind, for a return to it. It is not carried into another work. */
let left: { opened: number; sources: Partial<Record<string, Source>> } = { opened: -1, sources: {} };

function choose(kind: keyof typeof KINDS): void {
  const { inputs: before, opened, access } = state;
  if (left.opened !== opened) left = { opened, sources: {} };
  if (before.source && access.isAllowed) left.sources[before.source.kind] = before.source;
  const source =
    kind === "text" ? undefined : (left.sources[kind] ?? { kind, endpoint: "", site: "", entityPrefix: "" });
  edit({ source });
  update({
    settled: state.inputs,
    access: { ...access, isAllowed: true, address: undefined, headers: "" },
  });
}

export function DataPane({
  note,
  problems,
  children,
}: {
  note: string;
  problems?: Problems;
  children: ComponentChildren;
}) {
  const { source } = useStore("inputs").inputs;
  const chooser = (
    <select
      aria-label="Where the data is"
      value={source?.kind ?? "text"}
      onChange={({ currentTarget }) => choose(currentTarget.value as keyof typeof KINDS)}
    >
      {Object.entries(KINDS).map(([kind, name]) => (
        <option value={kind}>{name}</option>
      ))}
    </select>
  );
  if (!source)
    return (
      <Pane field="data" {...{ note, problems, chooser }}>
        {children}
      </Pane>
    );
  return (
    <section class="pane pane-data" aria-label="Data">
      <header>
        <h2>Data</h2>
        {chooser}
        <span class="note">{note && `${note} fetched`}</span>
      </header>
      <SourceForm />
    </section>
  );
}
