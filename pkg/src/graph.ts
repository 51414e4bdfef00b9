// RDF data, read once and then validated any number of times.
import type * as RDF from "@rdfjs/types";
import {
  ANY,
  BOOLEAN,
  COUNT,
  PLAIN,
  type Rule,
  SOURCE,
  STRING,
  borrowedBytesOf,
  bytesOf,
  check,
  checkOptions,
  either,
  isObject,
  isSource,
  jsonOf,
  oneOf,
  recordOf,
  request,
  termOf,
} from "./check.js";
import { GRAPH_FORMATS } from "./choices.js";
import { ShexError, messageOf, usageError } from "./error.js";
import { Resource } from "./resource.js";
import { Handle, Spare, ask, call, wasm } from "./runtime.js";
import type { GraphOptions, Range, Source, Term, TermInput, Triple } from "./types.js";

/** Quads cross into the module this many at a time. */
const BATCH = 4096;

const spare = new Spare<wasm.RawGraph>();

/** The class sets this, since it alone can reach its private field. */
let handleOf: (graph: Graph) => Handle<wasm.RawGraph>;

/** @internal */
export function rawGraph(graph: Graph): wasm.RawGraph {
  return handleOf(graph).raw;
}

const GRAPH_OPTIONS: Record<keyof GraphOptions, Rule> = {
  base: STRING,
  format: oneOf(...GRAPH_FORMATS),
  prefixes: recordOf(STRING),
  locations: BOOLEAN,
  contexts: recordOf(either(SOURCE, PLAIN)),
};

/** The two arguments by which the options enter the module. */
function graphRequest(options: GraphOptions): [base: string | undefined, request: string] {
  checkOptions(options, GRAPH_OPTIONS);
  const { base, format, prefixes, locations, contexts } = { ...options };
  return [base, request({ format, prefixes, locations, contexts: contexts && textsOf(contexts) })];
}

function textsOf(contexts: Record<string, Source | object>): Record<string, string> {
  const textOf = (context: Source | object) => {
    if (!isSource(context)) return jsonOf("a context", context);
    return typeof context === "string" ? context : new TextDecoder().decode(context);
  };
  return Object.fromEntries(Object.entries(contexts).map(([url, context]) => [url, textOf(context)]));
}

/** An RDF graph. It never changes once it is read. */
export class Graph extends Resource {
  readonly #handle: Handle<wasm.RawGraph>;

  static {
    const rule: Rule = ["a Graph, as from Graph.parse", (value) => isObject(value) && #handle in value];
    handleOf = (graph) => {
      check("the graph", graph, rule);
      return graph.#handle;
    };
  }

  private constructor(raw: wasm.RawGraph) {
    super();
    if (!(raw instanceof wasm.RawGraph))
      throw usageError("bad-argument", "a Graph comes from Graph.parse, parseStream or fromQuads");
    this.#handle = new Handle("graph", raw);
  }

  /** Reads Turtle, N-Triples, TriG, N-Quads, JSON-LD or RDF/XML. */
  static parse(source: Source, options: GraphOptions = {}): Graph {
    const [base, settings] = graphRequest(options);
    const [bytes, isString] = borrowedBytesOf("the data", source);
    return call(() => {
      const raw = spare.take() ?? wasm.RawGraph.create();
      raw.read(bytes, isString, base, settings);
      return new Graph(raw);
    });
  }

  /** Reads a text as it arrives. Turtle and its relatives are not kept, unless `locations` is set. */
  static async parseStream(
    chunks: AsyncIterable<Source> | ReadableStream<Uint8Array>,
    options: GraphOptions = {},
  ): Promise<Graph> {
    const settings = graphRequest(options);
    const isStream = (value: unknown) =>
      Object(value) === value &&
      [Symbol.asyncIterator, Symbol.iterator, "getReader"].some((key) => key in (value as object));
    check("the chunks", chunks, [
      "an async iterable or a ReadableStream",
      (value) => isStream(value) && !isSource(value),
    ]);
    const reader = new Handle(
      "reader",
      call(() => wasm.RawReader.create(...settings)),
    );
    try {
      for await (const bytes of bytesFrom(chunks)) call(() => reader.raw.push(bytes));
      return new Graph(call(() => reader.take().finish()));
    } catch (cause) {
      throw unreadable(cause);
    } finally {
      reader.free();
    }
  }

  /** Takes the quads of any RDF/JS source, such as an N3.js store, whatever graphs they are in. */
  static fromQuads(quads: Iterable<RDF.Quad>): Graph {
    check("the quads", quads, [
      "an iterable",
      (value) => Object(value) === value && Symbol.iterator in (value as object),
    ]);
    const builder = new Handle(
      "builder",
      call(() => wasm.RawBuilder.create("{}")),
    );
    const terms: Term[] = [];
    const flush = () => call(() => builder.raw.push(JSON.stringify({ terms: terms.splice(0) })));
    try {
      for (const quad of quads) {
        check("a quad", quad, ["an object", isObject]);
        const { subject, predicate, object } = termsOf(quad);
        terms.push(subject, predicate, object);
        if (terms.length === 3 * BATCH) flush();
      }
      flush();
      return new Graph(call(() => builder.take().finish()));
    } catch (cause) {
      throw unreadable(cause);
    } finally {
      builder.free();
    }
  }

  /** The number of triples, counting each once. */
  get size(): number {
    return call(() => rawGraph(this).size());
  }

  /** The namespace of each prefix that the text declared or was given. */
  get prefixes(): Record<string, string> {
    return ask(() => rawGraph(this).prefixes());
  }

  /** The triples with the given subject or object, or else all, up to `limit`. */
  triples(pattern: { subject?: TermInput; object?: TermInput; limit?: number } = {}): Triple[] {
    checkOptions(pattern, { subject: ANY, object: ANY, limit: COUNT });
    const [subject, object] = [pattern.subject, pattern.object].map((end) =>
      end === undefined ? end : termOf("a node", end),
    );
    return ask(() => rawGraph(this).triples(request({ subject, object, limit: pattern.limit })));
  }

  /** Where a triple stands in the text, or where a node first does. It needs the option `locations`. */
  locate(target: Triple | TermInput): Range | undefined {
    const fields =
      isObject(target) && "predicate" in target ? termsOf(target) : { node: termOf("the node", target) };
    return ask<Range | null>(() => rawGraph(this).locate(request(fields))) ?? undefined;
  }

  free(): void {
    handleOf(this).free(spare.keep);
  }
}

function termsOf({
  subject,
  predicate,
  object,
}: Partial<Record<keyof Triple, unknown>>): Record<keyof Triple, Term> {
  return {
    subject: termOf("a subject", subject),
    predicate: termOf("a predicate", predicate),
    object: termOf("an object", object),
  };
}

function unreadable(cause: unknown): ShexError {
  if (cause instanceof ShexError) return cause;
  return new ShexError(
    "data",
    [{ code: "unreadable", message: `the data could not be read: ${messageOf(cause)}` }],
    { cause },
  );
}

async function* bytesFrom(
  chunks: AsyncIterable<Source> | ReadableStream<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  // A string may end in the first half of a surrogate pair.
  let half = "";
  let isStart = true;
  for await (const chunk of "getReader" in chunks ? chunksOf(chunks) : chunks) {
    if (typeof chunk !== "string") {
      const [bytes] = bytesOf("a chunk", chunk);
      isStart &&= bytes.length === 0;
      yield bytes;
      continue;
    }
    // Strings are decoded already. A byte-order mark says so, whatever encoding their XML declares.
    const text = isStart ? chunk.replace(/^(?=[^\uFEFF])/, "\uFEFF") : half + chunk;
    isStart &&= text === "";
    half = /[\uD800-\uDBFF]/.test(text.slice(-1)) ? text.slice(-1) : "";
    yield bytesOf("a chunk", text.slice(0, text.length - half.length))[0];
  }
  yield bytesOf("a chunk", half)[0];
}

/** Not every browser lets a stream be iterated. */
async function* chunksOf(stream: ReadableStream<Uint8Array>): AsyncGenerator<Uint8Array> {
  const reader = stream.getReader();
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    await reader.cancel();
  }
}
