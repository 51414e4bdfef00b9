// Going to a name's definition, listing its references, and renaming it.
import type { ChangeSpec } from "@codemirror/state";
import { type EditorView, getDialog, showDialog } from "@codemirror/view";
import { type Renaming, ShexError, type TextEdit } from "dshex";
import { spliced } from "../text/splice";
import { complain, edit, notify, state, update } from "../state/store";
import type { TextField } from "../work/work";
import { counted } from "../text/counts";
import { PlaceLink } from "../ui/Diagnostics";
import { elementOf } from "../ui/element";
import { editors, jumpTo } from "../ui/editors";
import { placeIn, serviceFor } from "./service";

const MAX_LISTED = 200;
const PANEL = "names-panel";

/** The editor of the schema that the names of `field` come from. */
const schemaOf = (field: TextField) => (field === "second" ? field : "schema");

export function goToDefinition(view: EditorView, field: TextField, offset: number): void {
  const range = serviceFor(view.state, field).definition(placeIn(view.state, field, offset));
  if (!range) notify("There is no name here that the schema declares.");
  else if (range.source) notify(`It is defined on line ${range.start.line} of <${range.source}>.`);
  else jumpTo(schemaOf(field), range);
}

/** In the place of any earlier one. It resolves to its form if that is submitted. */
function openPanel(view: EditorView, options: Parameters<typeof showDialog>[1]) {
  getDialog(view, PANEL)?.dom.querySelector<HTMLElement>(".cm-dialog-close")?.click();
  return showDialog(view, { ...options, class: PANEL, top: true, focus: true }).result;
}

export function listReferences(view: EditorView, field: TextField, offset: number): void {
  const ranges = serviceFor(view.state, field).references(placeIn(view.state, field, offset));
  if (ranges.length === 0) return notify("There is no name here that the schema has.");
  const content = (
    <>
      <strong>{counted(ranges.length, "place")}</strong>
      {ranges.slice(0, MAX_LISTED).map((range) => (
        <PlaceLink field={schemaOf(field)} range={range} text={`line ${range.start.line}`} />
      ))}
    </>
  );
  openPanel(view, { content: () => elementOf(content) });
}

export async function rename(view: EditorView, field: TextField, offset: number): Promise<void> {
  const asked = view.state;
  const range = serviceFor(asked, field).renamable(placeIn(asked, field, offset));
  if (!range) return notify("Only a label or a prefix can be renamed.");
  const input = {
    value: asked.sliceDoc(range.start.offset, range.end.offset),
    name: "name",
    spellcheck: "false",
  };
  const form = await openPanel(view, { label: "Rename to", input, submitLabel: "Rename" });
  if (!form) return;
  if (view.state.doc !== asked.doc)
    return complain("The text has changed meanwhile, so nothing was renamed.");
  try {
    const name = String(new FormData(form).get("name"));
    apply(serviceFor(asked, field).rename(placeIn(asked, field, offset), name), schemaOf(field));
  } catch (error) {
    if (!(error instanceof ShexError)) throw error;
    complain(`Nothing was renamed: ${error.message}.`);
  }
}

const spliceOf = ({ range, text }: TextEdit) => ({
  from: range.start.offset,
  to: range.end.offset,
  insert: text,
});

/** One offer undoes it in all the texts. */
function apply({ schema, map }: Renaming, field: TextField): void {
  const before = state.inputs;
  const imports = { ...before.imports };
  const own: ChangeSpec[] = [];
  for (const change of schema.toReversed()) {
    const { source } = change.range;
    if (source === undefined) own.push(spliceOf(change));
    else imports[source] = spliced(imports[source], spliceOf(change));
  }
  editors.get(field)?.dispatch({ changes: own });
  editors.get("map")?.dispatch({ changes: map.map(spliceOf) });
  if (own.length < schema.length) edit({ imports });
  const undo = { label: "Undo", run: () => update({ inputs: before }) };
  notify(`Renamed in ${counted(schema.length + map.length, "place")}.`, { action: undo });
}
