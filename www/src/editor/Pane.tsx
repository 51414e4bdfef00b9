// One of the user's texts: its editor, the ways to open and download it, and its problems.
import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { openDraftFile } from "../state/navigation";
import { edit, overwrite, state, update, useStore } from "../state/store";
import { type TextField, isSchema } from "../work/work";
import { IconButton } from "../ui/controls";
import { DRAFT_FILE, chooseFile, download, dropZone } from "../ui/files";
import { Menu } from "../ui/Menu";
import { DiagnosticLine, isSupplied } from "../ui/Diagnostics";
import { type Problems, applyFix, showMarks } from "./annotations";
import { run } from "./assisting";
import { Editor } from "./Editor";
import type { Notation } from "./language";
import { editors, revealCursor } from "../ui/editors";

const MAX_LISTED = 20;
const SOURCE_MAP_HINT = ":node@:Shape, a pattern, or a SELECT query";

const PANES: Record<TextField, { label: string; notation: Notation; file: string; hint: string }> = {
  schema: {
    label: "Schema",
    notation: "shexc",
    file: "schema.shex",
    hint: "ShExC, ShExJ or ShExR. Type, paste, or drop a file.",
  },
  data: {
    label: "Data",
    notation: "turtle",
    file: "data.ttl",
    hint: "Turtle, TriG, JSON-LD or RDF/XML. Type, paste, or drop a file.",
  },
  map: {
    label: "Shape map",
    notation: "map",
    file: "map.smap",
    hint: ":node@:Shape, or nothing to check every node",
  },
  second: {
    label: "Second schema",
    notation: "shexc",
    file: "second.shex",
    hint: "Type, paste, or drop a file.",
  },
  ocl: {
    label: "OCL",
    notation: "ocl",
    file: "invariants.ocl",
    hint: "context Person inv adult: self.age >= 18",
  },
};

/** JSON and XML are downloaded as such, whichever editor holds them. */
function fileName(field: TextField, text: string): string {
  const { file } = PANES[field];
  if (field === "data" && /^\s*<(\?xml|rdf:RDF)/.test(text)) return "data.rdf";
  if (!/^\s*(\[\s*)?\{\s*"/.test(text)) return file;
  return file.replace(/\w+$/, field === "data" ? "jsonld" : "json");
}

interface PaneProps {
  field: TextField;
  note?: string;
  /** Shown beside the heading. */
  chooser?: ComponentChildren;
  problems?: Problems;
  /** Shown after the problem of a missing import or context, as a way to supply it. */
  children?: ComponentChildren;
}

export function Pane({ field, note, chooser, problems, children }: PaneProps) {
  const { inputs, marks } = useStore("inputs", "marks");
  const { label, notation } = PANES[field];
  const hint = field === "map" && inputs.source ? SOURCE_MAP_HINT : PANES[field].hint;
  const text = inputs[field];
  const change = (value: string) => edit({ [field]: value });
  const open = (read: string, name: string) => {
    if (name.endsWith(DRAFT_FILE)) openDraftFile(read, name);
    else if (state.saving === "unedited" || !text.trim()) change(read);
    else overwrite({ [field]: read }, `${label} replaced with ${name}.`);
  };
  const actions = {
    "Load from the web…": () => update({ dialog: "load", loadInto: field }),
    Download: () => download(fileName(field, text), text),
    ...(isSchema(field) && { Format: () => run("format", editors.get(field)!, field) }),
  };

  useLayoutEffect(() => {
    const view = editors.get(field);
    if (!view || (field !== "schema" && field !== "data")) return;
    if (!marks || marks.inputs[field] === text) showMarks(view, marks?.[field] ?? [], marks?.tone ?? "");
  }, [marks]);

  const listed = problems?.diagnostics.slice(0, MAX_LISTED) ?? [];
  // The list takes its room from the editor, perhaps from the very line that is being typed.
  useLayoutEffect(() => revealCursor(field), [listed.length]);
  return (
    <section class={`pane pane-${field}`} aria-label={label} {...dropZone(open)}>
      <header>
        <h2>{label}</h2>
        {chooser}
        <span class="note">{note}</span>
        <IconButton icon="open" label={`Open a file as the ${label}`} onClick={() => chooseFile(open)} />
        <Menu label={`More for the ${label}`} actions={actions} />
      </header>
      <Editor key={hint} {...{ label, notation, hint, field, problems }} value={text} onChange={change} />
      {problems && listed.length > 0 && (
        <ul
          class={`problems ${problems.isRead ? "warn" : "bad"}`}
          aria-label={`Problems in the ${label}`}
          tabIndex={0}
        >
          {listed.map((diagnostic) => (
            <DiagnosticLine {...{ diagnostic, field }} isWarning={problems.isRead}>
              {diagnostic.fix && !diagnostic.fix.range.source && (
                <button
                  class="small"
                  onClick={() => applyFix(editors.get(field)!, problems.text, diagnostic.fix!)}
                >
                  {diagnostic.fix.title}
                </button>
              )}
              {isSupplied(diagnostic) && children}
            </DiagnosticLine>
          ))}
        </ul>
      )}
    </section>
  );
}
