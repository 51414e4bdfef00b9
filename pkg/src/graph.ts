// RDF data, read once and then validated any number of times.
import type * as RDF from "@rdfjs/types";
import {
  ANY,
  BOOLEAN,
  COUNT,
  PLAIN,
  type Rules,
  SOURCE,
  STRING,
  arrayOf,
  check,
  checkOptions,
  either,
  givesOnly,
  isObject,
  isSource,
  oneOf,
  recordOf,
  rule,
} from "./check.js";
import { GRAPH_FORMATS, ON_ERRORS, SERIALIZE_FORMATS } from "./choices.js";
import { ShexError, messageOf, usageError } from "./error.js";
import type * as crate from "./generated.js";
import { Handle, Resource, Spare } from "./resource.js";
import { call, wasm } from "./runtime.js";
import { fromTable, quadOf, termOf, termsOf, toRdfJs } from "./terms.js";
import { borrowedBytesOf, bytesFrom, copyOf, jsonOf } from "./texts.js";
import type {
  Diagnostic,
  GraphOptions,
  Range,
  SerializeOptions,
  Source,
  Term,
  TermInput,
  Triple,
} from "./types.js";

/** Quads cross into the module this many at a time. */
const BATCH = 4096;

const spare = new Spare<wasm.RawGraph>();

/** The class sets this, since it alone can reach its private field. */
let handleOf: (graph: Graph) => Handle<wasm.RawGraph>;

/** @internal */
export let graphOf: (raw: wasm.RawGraph) => Graph;

/** @internal */
export function rawGraph(graph: Graph): wasm.RawGraph {
  return handleOf(graph).raw;
}

/** @internal */
export const GRAPH_OPTIONS: Rules<GraphOptions> = {
  base: STRING,
  format: oneOf(GRAPH_FORMATS),
  prefixes: recordOf(STRING),
  locations: BOOLEAN,
  keepText: BOOLEAN,
  contexts: recordOf(either(SOURCE, PLAIN)),
  onError: oneOf(ON_ERRORS),
};

const hasAny = (keys: PropertyKey[]) => (value: unknown) =>
  Object(value) === value && !isSource(value) && keys.some((key) => key in (value as object));
const ITERABLE = rule("an iterable", hasAny([Symbol.iterator]));
const STREAM = rule(
  "an async iterable or a ReadableStream",
  hasAny([Symbol.asyncIterator, Symbol.iterator, "getReader"]),
);
const FACTORY = rule("an RDF/JS DataFactory", hasAny(["quad"]));

/** The options as the module takes them, with each context as a text. */
function checked(options: GraphOptions): crate.GraphOptions {
  checkOptions(options, GRAPH_OPTIONS);
  if (!options.contexts) return options as crate.GraphOptions;
  const textOf = (context: Source | object) =>
    isSource(context) ? copyOf(context) : jsonOf("a context", context);
  const contexts = Object.entries(options.contexts).map(([url, context]) => [url, textOf(context)]);
  return { ...options, contexts: Object.fromEntries(contexts) };
}

/** An RDF graph. It never changes once it is read. */
export class Graph extends Resource {
  readonly #handle: Handle<wasm.RawGraph>;
  #warnings: Diagnostic[] | undefined;

  static {
    const GRAPH = rule(
      "a Graph, as from Graph.parse of the same entry point",
      (value) => isObject(value) && #handle in value,
    );
    handleOf = (graph) => {
      check("the graph", graph, GRAPH);
      return graph.#handle;
    };
    graphOf = (raw) => new Graph(raw);
  }

  private constructor(raw: wasm.RawGraph) {
    super();
    if (!(raw instanceof wasm.RawGraph))
      throw usageError("bad-argument", "a Graph comes from Graph.parse, parseStream, fromQuads or merge");
    this.#handle = new Handle("graph", raw);
  }

  /** Reads Turtle, N-Triples, TriG, N-Quads, JSON-LD or RDF/XML. */
  static parse(source: Source, options: GraphOptions = {}): Graph {
    const settings = checked(options);
    const [bytes, isString] = borrowedBytesOf("the data", source);
    return call(() => {
      const raw = spare.take() ?? wasm.RawGraph.create();
      if (givesOnly(options, GRAPH_OPTIONS, "base")) raw.readPlainly(bytes, isString, options.base);
      else raw.read(bytes, isString, settings);
      return new Graph(raw);
    });
  }

  /** Reads a text as it arrives. Turtle and its relatives are not kept, unless `locations` needs them. */
  static async parseStream(
    chunks: AsyncIterable<Source> | ReadableStream<Uint8Array>,
    options: GraphOptions = {},
  ): Promise<Graph> {
    const settings = checked(options);
    check("the chunks", chunks, STREAM);
    const reader = Handle.create("reader", () => wasm.RawStreamReader.create(settings));
    try {
      for await (const chunk of bytesFrom(chunks)) call(() => reader.raw.push(...chunk));
      return new Graph(call(() => reader.take().finish()));
    } catch (cause) {
      throw unreadable(cause);
    } finally {
      reader.free();
    }
  }

  /** Takes the quads of any RDF/JS source, such as an N3.js store, whatever graphs they are in, or our triples. */
  static fromQuads(
    quads: Iterable<RDF.Quad | Triple>,
    options: Pick<GraphOptions, "prefixes" | "onError"> = {},
  ): Graph {
    check("the quads", quads, ITERABLE);
    checkOptions(options, { prefixes: GRAPH_OPTIONS.prefixes, onError: GRAPH_OPTIONS.onError });
    const reader = Handle.create("reader", () => wasm.RawQuadReader.create(options));
    const terms: Term[] = [];
    const flush = () => call(() => reader.raw.push({ terms: terms.splice(0) }));
    try {
      for (const quad of quads) if (terms.push(...termsOf(quad)) === 3 * BATCH) flush();
      flush();
      return new Graph(call(() => reader.take().finish()));
    } catch (cause) {
      throw unreadable(cause);
    } finally {
      reader.free();
    }
  }

  /**
   * The union, in which the blank nodes of different graphs stay apart. With `sources`, a name for each graph,
   * it keeps their locations, and a range has its graph's name as its `source`.
   */
  static merge(graphs: Graph[], options: { sources?: string[] } = {}): Graph {
    check("the graphs", graphs, ITERABLE);
    checkOptions(options, { sources: arrayOf(STRING) });
    const [all, { sources }] = [[...graphs], options];
    if (sources && sources.length !== all.length)
      throw usageError("bad-argument", "the option `sources` must have one name for each graph");
    const merger = Handle.create("union", () => wasm.RawMerger.create());
    try {
      for (const [index, graph] of all.entries())
        call(() =>
          sources ? merger.raw.pushFrom(rawGraph(graph), sources[index]) : merger.raw.push(rawGraph(graph)),
        );
      return new Graph(call(() => merger.take().finish()));
    } finally {
      merger.free();
    }
  }

  /** The number of triples, counting each once. */
  get size(): number {
    return call(() => rawGraph(this).size());
  }

  /** The namespace of each prefix that the text declared or was given. */
  get prefixes(): Record<string, string> {
    return call(() => rawGraph(this).prefixes());
  }

  /** What was odd in the text, or was left out of the graph. */
  get warnings(): Diagnostic[] {
    return (this.#warnings ??= call(() => rawGraph(this).warnings()));
  }

  /** The triples with the given subject or object, or else all, up to `limit`. */
  triples(pattern: { subject?: TermInput; object?: TermInput; limit?: number } = {}): Triple[] {
    checkOptions(pattern, { subject: ANY, object: ANY, limit: COUNT });
    const [subject, object] = [pattern.subject, pattern.object].map((end) =>
      end === undefined ? end : termOf("a node", end),
    );
    return fromTable(
      call(() => rawGraph(this).triples({ subject, object, limit: pattern.limit })),
      (term) => term,
      ([subject, predicate, object]) => ({ subject, predicate: predicate as string, object }),
    );
  }

  /** The triples as quads of the default graph, made by `factory` as they are asked for. */
  quads(factory: RDF.DataFactory): Iterable<RDF.Quad> {
    check("the factory", factory, FACTORY);
    const page = (start: number) => call(() => rawGraph(this).page(start));
    return {
      *[Symbol.iterator]() {
        for (let start: number | undefined = 0; start !== undefined;) {
          const table: crate.TripleTable = page(start);
          yield* fromTable(
            table,
            (term) => toRdfJs(term, factory),
            (parts) => quadOf(parts, factory),
          );
          start = table.next;
        }
      },
    };
  }

  /** The graph as Turtle or N-Triples. */
  serialize(options: SerializeOptions = {}): string {
    checkOptions(options, { format: oneOf(SERIALIZE_FORMATS), prefixes: GRAPH_OPTIONS.prefixes });
    return call(() => rawGraph(this).serialize(options));
  }

  /** Where a triple stands in the text, or where a node first does. It needs the option `locations`. */
  locate(target: Triple | TermInput): Range | undefined {
    const isTriple = isObject(target) && "predicate" in target;
    const question = isTriple ? { triple: termsOf(target) } : { node: termOf("the node", target) };
    return call(() => rawGraph(this).locate(question));
  }

  free(): void {
    handleOf(this).free(spare.keep);
  }
}

function unreadable(cause: unknown): ShexError {
  if (cause instanceof ShexError) return cause;
  return new ShexError(
    "data",
    [{ code: "unreadable", message: `the data could not be read: ${messageOf(cause)}` }],
    { cause },
  );
}
