// A text that a tool has written, to copy, to download, or to use as the schema.
import type { ComponentChildren } from "preact";
import { Editor } from "../../editor/Editor";
import type { Notation } from "../../editor/language";
import { branch } from "../../state/navigation";
import type { Inputs } from "../../work/work";
import { IconButton } from "../../ui/controls";
import { copy, download } from "../../ui/files";

const FORMATS = {
  shexc: { name: "ShExC", file: "schema.shex", notation: "shexc" },
  shexj: { name: "ShExJ", file: "schema.json", notation: "turtle" },
  shexr: { name: "ShExR", file: "schema.ttl", notation: "turtle" },
  shacl: { name: "SHACL", file: "shapes.ttl", notation: "turtle" },
  spin: { name: "SPIN", file: "constraints.ttl", notation: "turtle" },
  sparql: { name: "SPARQL", file: "query.rq", notation: "sparql" },
  json: { name: "JSON", file: "node.json", notation: "turtle" },
  typescript: { name: "TypeScript", file: "shapes.ts", notation: "typescript" },
  extract: { name: "With all that they refer to", file: "extract.ttl", notation: "turtle" },
  turtle: { name: "Turtle", file: "output.ttl", notation: "turtle" },
} satisfies Record<string, { name: string; file: string; notation: Notation }>;

export const namesOf = <Key extends keyof typeof FORMATS>(...keys: Key[]) =>
  Object.fromEntries(keys.map((key) => [key, FORMATS[key].name])) as Record<Key, string>;

const adopt = (change: Partial<Inputs>) =>
  branch(change, "The schema was replaced.", { view: "results", trail: [] });

/** `asInputs` is what the text would replace, if it can serve as the schema. */
export function Output({
  format,
  text,
  asInputs,
  label = "Output",
  children,
}: {
  format: keyof typeof FORMATS;
  text: string;
  asInputs?: Partial<Inputs>;
  label?: string;
  children?: ComponentChildren;
}) {
  const { name, file, notation } = FORMATS[format];
  return (
    <section class="pane output" aria-label={label}>
      <header>
        <h2>{name}</h2>
        <span class="note" />
        {children}
        {asInputs && (
          <button class="small" onClick={() => adopt(asInputs)}>
            Use as the schema
          </button>
        )}
        <IconButton icon="copy" label={`Copy the ${label.toLowerCase()}`} onClick={() => copy(text)} />
        <IconButton
          icon="download"
          label={`Download the ${label.toLowerCase()}`}
          onClick={() => download(file, text)}
        />
      </header>
      <Editor label={label} notation={notation} value={text} />
    </section>
  );
}
