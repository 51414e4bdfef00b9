// Short names for terms and shapes, for whatever shows them to a person.
import { ANY, STRING, check, checkOptions, recordOf } from "./check.js";
import type { NameCall } from "./generated.js";
import { type Graph, rawGraph } from "./graph.js";
import { LABEL_OPTIONS, labelCall } from "./labels.js";
import { Handle, Resource } from "./resource.js";
import { call, wasm } from "./runtime.js";
import { type Schema, rawSchema } from "./schema.js";
import { termOf, tripleOf } from "./terms.js";
import type { LabelOptions, ShapeLabel, TermInput, Triple } from "./types.js";

/** Where names come from. Terms take the data's before the schema's, and shapes the other way round. */
export interface NamesOptions extends LabelOptions {
  schema?: Schema;
  /** `node`, and any name with `labels: true`, looks into it, so free it last. */
  graph?: Graph;
  /** Prefixes that come before those of both. */
  prefixes?: Record<string, string>;
}

/** Writes terms as the messages do: with a prefix, or relative to the base, or else in full. */
export class Names extends Resource {
  readonly #handle: Handle<wasm.RawNames>;
  readonly #graph?: Graph;
  /** The graph, if the labels are its own. */
  readonly #labelled?: Graph;

  constructor(options: NamesOptions = {}) {
    super();
    checkOptions(options, { schema: ANY, graph: ANY, prefixes: recordOf(STRING), ...LABEL_OPTIONS });
    const { schema, graph, prefixes = {} } = options;
    const labelling = labelCall(options);
    this.#graph = graph;
    this.#labelled = labelling?.fromData ? graph : undefined;
    this.#handle = Handle.create("set of names", () => {
      const raw = wasm.RawNames.create(prefixes);
      if (graph) raw.addGraph(rawGraph(graph));
      if (schema) raw.addSchema(rawSchema(schema));
      if (labelling) raw.setLabels(labelling);
      raw.finish();
      return raw;
    });
  }

  /** The usual namespace of each of some thirty common prefixes. */
  static wellKnownPrefixes(): Record<string, string> {
    return call(() => wasm.RawNames.wellKnown());
  }

  /** The prefixes that terms are written with. */
  get prefixes(): Record<string, string> {
    return call(() => this.#handle.raw.prefixes());
  }

  /** With `labels`, an IRI is followed by its label: `wd:Q5 (human)`. */
  term(term: TermInput): string {
    return this.#name({ term: termOf("the term", term) });
  }

  /** As messages name a node. A blank node or a Wikibase statement is named by the way to it. */
  node(node: TermInput): string {
    return this.#name({ node: termOf("the node", node) }, this.#graph);
  }

  /** The label alone, as `human` for `wd:Q5`, if `labels` has one. */
  caption(term: TermInput): string | undefined {
    const [iri, graph] = [termOf("the term", term), this.#labelled];
    if (typeof iri !== "string") return undefined;
    return call(() =>
      graph ? this.#handle.raw.captionIn(rawGraph(graph), iri) : this.#handle.raw.caption(iri),
    );
  }

  /** As `term`, but `a` for `rdf:type`. */
  predicate(iri: string): string {
    check("the predicate", iri, STRING);
    return this.#name({ predicate: iri });
  }

  /** As in Turtle, without the full stop. */
  triple(triple: Triple): string {
    const { subject, predicate, object } = tripleOf(triple);
    return `${this.term(subject)} ${this.predicate(predicate)} ${this.term(object)}`;
  }

  shape(label: ShapeLabel): string {
    check("the shape", label, STRING);
    return this.#name({ shape: label });
  }

  /** The reverse of `shape`: the label that `ex:Person` or `<Person>` stands for. */
  labelOf(name: string): ShapeLabel {
    check("the name", name, STRING);
    return call(() => this.#handle.raw.label(name));
  }

  free(): void {
    this.#handle.free();
  }

  #name(question: NameCall, graph = this.#labelled): string {
    return call(() =>
      graph ? this.#handle.raw.nameIn(rawGraph(graph), question) : this.#handle.raw.name(question),
    );
  }
}
