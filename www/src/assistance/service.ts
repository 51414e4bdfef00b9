// The language service for the texts as they now are. It runs on the page, so that it need not wait for a busy
// worker: it never validates, and reads only the start of long data.
import type { EditorState } from "@codemirror/state";
import { Graph, LanguageService, type Place, ShexError, init } from "dshex";
import { compiledModule } from "../engine/client";
import { state } from "../state/store";
import { LANGUAGES } from "../text/languages";
import { type TextField, suppliedImports } from "../work/work";

/** Names and labels are taken from this many characters of the data. */
const SAMPLE = 500_000;

export const prepare = async () => init(await compiledModule());

/** Keeps the last value that was made, until one of its `keys` changes. */
function memo<T extends { free(): void } | undefined>() {
  let last: { keys: unknown[]; value: T } | undefined;
  return (keys: unknown[], make: () => T): T => {
    if (last && keys.every((key, at) => key === last?.keys[at])) return last.value;
    last?.value?.free();
    last = undefined;
    return (last = { keys, value: make() }).value;
  };
}

const [keepService, keepGraph] = [memo<LanguageService>(), memo<Graph | undefined>()];

/** What `work` gives with the base or, if that is no IRI, without it. */
function withBase<T>(work: (base: string | undefined) => T): T {
  try {
    return work(state.inputs.base || undefined);
  } catch (error) {
    if (error instanceof ShexError && error.kind === "usage") return work(undefined);
    throw error;
  }
}

function sampleOfData(): Graph | undefined {
  const { data, base, imports, source } = state.inputs;
  if (source) return undefined;
  return keepGraph([data, base, imports], () => {
    try {
      return withBase((base) =>
        Graph.parse(data.slice(0, SAMPLE), {
          base,
          contexts: suppliedImports(state.inputs),
          onError: "skip",
        }),
      );
    } catch {
      return undefined;
    }
  });
}

/** The texts, with that of `field` as its editor has it. */
const inputsWith = (editor: EditorState, field: TextField) => ({
  ...state.inputs,
  [field]: editor.doc.toString(),
});

export function serviceFor(editor: EditorState, field: TextField): LanguageService {
  const { schema, second, base, imports } = inputsWith(editor, field);
  const text = field === "second" ? second : schema;
  return keepService([text, base, imports], () =>
    withBase((base) => new LanguageService(text, { base, imports: suppliedImports(state.inputs) })),
  );
}

export function placeIn(editor: EditorState, field: TextField, offset: number): Place {
  const { data, map } = inputsWith(editor, field);
  return {
    offset,
    in: field === "data" || field === "map" ? field : "schema",
    data: field === "data" ? data : undefined,
    map: field === "second" ? undefined : map,
    graph: sampleOfData(),
    languages: LANGUAGES,
  };
}
