// The texts as the worker last saw them, and what has been worked out from them so far.
import {
  type Fetched,
  Graph,
  type LabelOptions,
  Names,
  type Report,
  Schema,
  type SchemaOptions,
  ShexError,
  type Summary,
  type Term,
  type Typing,
  applyRepair,
} from "dshex";
import { type Outcome, type Trouble, TroubleError, isTrap, troubleOf } from "./trouble";
import { type Access, NO_ACCESS } from "../work/source";
import { type Frame, suppliedImports, workOf } from "../work/work";
import type { Listener } from "./listener";
import type { Live } from "./live";
import { LANGUAGES } from "../text/languages";

const DATA_LABELS: LabelOptions = { labels: true, languages: LANGUAGES };
/** A map that is nothing but a query. */
const QUERY = /^(\s|#.*\n|(PREFIX\s+\S*:|BASE)\s*<[^>]*>)*SELECT[\s*?$(]/i;

export function troubleFrom(error: unknown): Trouble {
  if (error instanceof TroubleError) return error.trouble;
  if (error instanceof ShexError) return { kind: error.kind, diagnostics: error.diagnostics };
  return troubleOf("broken", String(error));
}

/** The outcome of a part of a question. A trap loses all that was read, and so ends the whole question. */
export function attempt<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() };
  } catch (error) {
    const trouble = troubleFrom(error);
    if (isTrap(trouble)) throw error;
    return { trouble };
  }
}

export class Session {
  inputs = workOf("", {}).inputs;
  /** The import that the schema last asked for in vain. */
  missingImport: string | undefined;
  readonly #memos = new Map<string, { keys: unknown[]; value?: unknown; error?: unknown }>();

  /** The source, if the data is fetched. */
  live: Live | undefined;
  /** What the present question is about. From a source, it is answered on what was fetched for that. */
  pair: Frame | undefined;
  readonly announce: (phase: string) => void;
  readonly #listener: Listener;
  #connection = { key: "", access: NO_ACCESS, attempts: 0 };

  constructor(listener: Listener) {
    [this.#listener, this.announce] = [listener, listener.announce];
  }

  /** Keeps `live` in step with the inputs. Each of the user's `attempts` tries again what has failed. */
  async connect(access: Access, attempts: number): Promise<void> {
    const { source } = this.inputs;
    const key = source ? JSON.stringify([source, { ...access, allowance: 0 }]) : "";
    if (key !== this.#connection.key) {
      this.live?.close();
      this.live = source && new (await import("./live")).Live(source, access, LANGUAGES, this.#listener);
    }
    if (attempts !== this.#connection.attempts) this.live?.retry();
    this.live?.follow(attempt(() => this.schema).value, this.map);
    this.#connection = { key, access, attempts };
  }

  /** Does the work of one `phase`, unless it was last done with the same `keys`. An error is remembered too. */
  memo<T>(phase: string, keys: unknown[], work: () => T): T {
    let memo = this.#memos.get(phase);
    if (!memo || keys.some((key, at) => key !== memo?.keys[at])) {
      if (memo?.value instanceof Schema || memo?.value instanceof Graph || memo?.value instanceof Names)
        memo.value.free();
      this.announce(phase);
      try {
        memo = { keys, value: work() };
      } catch (error) {
        memo = { keys, error };
      }
      this.#memos.set(phase, memo);
    }
    if (memo.error) throw memo.error;
    return memo.value as T;
  }

  get schemaOptions(): SchemaOptions {
    const { base, closed } = this.inputs;
    return { base: base || undefined, closed, imports: suppliedImports(this.inputs) };
  }

  get schema(): Schema {
    const { schema, base, closed, imports } = this.inputs;
    const supply = (iri: string) => {
      if (Object.hasOwn(suppliedImports(this.inputs), iri)) return imports[iri];
      this.missingImport = iri;
    };
    return this.memo("Reading the schema", [schema, base, closed, imports], () => {
      this.missingImport = undefined;
      return Schema.parse(schema, { ...this.schemaOptions, imports: supply });
    });
  }

  get second(): Schema {
    const { second, base, closed, imports } = this.inputs;
    return this.memo("Reading the second schema", [second, base, closed, imports], () =>
      Schema.parse(second, this.schemaOptions),
    );
  }

  /** With a source, what was fetched for `pair` or else for the map. */
  #fetched(pair?: Frame): Fetched | undefined {
    const { live } = this;
    return live?.fetched(
      this.schema,
      pair,
      live.labels ? {} : DATA_LABELS,
      this.#connection.access.allowance,
    );
  }

  get graph(): Graph {
    if (this.live) return this.#fetched(this.pair)!.graph;
    const { data, base, imports } = this.inputs;
    return this.memo("Reading the data", [data, base, imports], () =>
      Graph.parse(data, { base: base || undefined, contexts: suppliedImports(this.inputs), locations: true }),
    );
  }

  /** Whether the data is of the Turtle family, in which alone repairs can be written. */
  get isTurtle(): boolean {
    const { data, base } = this.inputs;
    const changeNothing = () => applyRepair(data, { remove: [], add: [] }, { base: base || undefined });
    return this.memo("Telling the format", [this.graph], () => !attempt(changeNothing).trouble);
  }

  /** The data's or its Wikibase's, in the reader's languages. */
  get labels(): LabelOptions {
    const [labels, schema] = [this.live?.labels, attempt(() => this.schema).value];
    if (!labels) return DATA_LABELS;
    return this.memo("Labelling", [labels, labels.version, schema], () => ({
      labels: labels.byIri(schema?.outline().prefixes.wd),
    }));
  }

  /** For people to read: by the prefixes of whichever texts can be read, and with the data's labels. */
  get names(): Names {
    return this.#names("Naming", this.labels);
  }

  /** With no labels, for what is stored or written into a text. */
  get plainNames(): Names {
    return this.#names("Naming plainly");
  }

  #names(phase: string, labels?: LabelOptions): Names {
    const [schema, graph] = [attempt(() => this.schema).value, attempt(() => this.graph).value];
    return this.memo(phase, [schema, graph, labels], () => new Names({ schema, graph, ...labels }));
  }

  /** There is none if its text has only blanks and comments. A query is asked of the start shape. */
  get map(): string | undefined {
    const { map } = this.inputs;
    if (QUERY.test(map)) return `SPARQL '''${map.replace(/['\\]/g, "\\$&")}\n'''@START`;
    return /^\s*[^#\s]/m.test(map) ? map : undefined;
  }

  /** There is none if there is no shape map, unless a text's subjects can be held against a start shape. */
  get report(): Report | undefined {
    const { schema, map, labels } = this;
    const fetched = this.#fetched();
    const graph = fetched?.graph ?? this.graph;
    return this.memo("Validating", [schema, graph, map, labels], () => {
      if (map === undefined && (fetched || !schema.outline().start)) return undefined;
      return {
        ...schema.validate(graph, map, labels),
        ...(fetched && { warnings: fetched.report.warnings }),
      };
    });
  }

  /** The failures of the map's results, by constraint. */
  get summary(): Summary {
    const { schema, graph, map, labels } = this;
    return this.memo("Grouping the failures", [schema, graph, map, labels], () =>
      schema.summarize(graph, map, labels),
    );
  }

  /** From a source, each node has a verdict only for the shapes that it was `tried` for. */
  typing(isSingle: boolean): {
    complete: boolean;
    nodes: (Typing["nodes"][number] & { tried?: string[] })[];
  } {
    const { schema, graph } = this;
    const answered = this.#fetched(this.pair)?.answered;
    return this.memo("Typing every node", [schema, graph, isSingle], () =>
      answered
        ? typingOf(schema.validate(graph, answered, { explain: false }))
        : schema.typing(graph, { mode: isSingle ? "single" : "multi" }),
    );
  }
}

function typingOf({ results }: Report) {
  const nodes = new Map<string, { node: Term; shapes: string[]; tried: string[] }>();
  for (const { node, shape, status } of results) {
    const key = JSON.stringify(node);
    const entry = nodes.get(key) ?? nodes.set(key, { node, shapes: [], tried: [] }).get(key)!;
    entry.tried.push(shape);
    if (status === "conformant") entry.shapes.push(shape);
  }
  return { complete: false, nodes: [...nodes.values()] };
}
