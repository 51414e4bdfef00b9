// A SPARQL endpoint as a source.
import type { DataSource, LabelsWanted, SourceRun, Want } from "../../source.js";
import type { Term, Triple } from "../../types.js";
import type { HttpOptions } from "../http.js";
import { TripleIndex, Turns, entry, groupBy, isBlank, keyOf, perRun } from "../memory.js";
import { MARKERS, checkMarkers, isEntity } from "../entities.js";
import { WIKIDATA, isWikidataEndpoint } from "../wikidata.js";
import { Clusters, hasBlank, sightingsIn } from "./clusters.js";
import { Endpoint } from "./endpoint.js";
import type { Row } from "./results.js";
import { select } from "./selector.js";
import { isWritableIri, patternOf, values, writeString } from "./syntax.js";

/** So many nodes are asked about in one query. */
const BATCH = 200;
const MAX_REQUESTS = { wikidata: 500, other: 5000 };

export interface SparqlSourceOptions extends HttpOptions {
  /** Keep what was fetched from one run to the next, and never ask for it again. */
  cache?: boolean;
}

/** A SPARQL 1.1 endpoint. A verdict is about its default graph, as it gives the terms. */
export function sparqlSource(endpoint: string | URL, options: SparqlSourceOptions = {}): DataSource {
  const server = new Endpoint(endpoint, options);
  const store = perRun(options.cache, () => new Store(server));
  const isWikidata = isWikidataEndpoint(server.url);
  return {
    triples: (wants, run) => store(run).triples(wants, run),
    select: (query, prefixes, run) => store(run).select(query, { ...WIKIDATA.prefixes, ...prefixes }, run),
    predicates: (nodes, run) => store(run).predicates(nodes, run),
    labels: (wanted, run) => store(run).labels(wanted, run),
    prefixes: isWikidata ? WIKIDATA.prefixes : {},
    hasAnonymousNodes: true,
    maxRequests: isWikidata ? MAX_REQUESTS.wikidata : MAX_REQUESTS.other,
  };
}

const tripleOf = ({ s, p, o }: Row): Triple => ({ subject: s, predicate: p as string, object: o });
const sideKey = ({ node, inverse }: Pick<Want, "node" | "inverse">) =>
  node === undefined ? "" : `${inverse} ${keyOf(node)}`;
const ALL = "*";

/** What has been fetched from the endpoint. */
class Store {
  readonly #endpoint: Endpoint;
  readonly #index = new TripleIndex();
  readonly #clusters: Clusters;
  readonly #turns = new Turns();
  /** For each side of a node, the predicates whose triples are all in the index. */
  readonly #fetched = new Map<string, Set<string>>();
  readonly #selections = new Map<string, Term[]>();
  readonly #predicates = new Map<Term, string[]>();
  readonly #labels = new Map<string, Triple[]>();

  constructor(endpoint: Endpoint) {
    this.#endpoint = endpoint;
    this.#clusters = new Clusters(endpoint, this.#index);
  }

  async triples(wants: Want[], run: SourceRun): Promise<Triple[]> {
    await this.#turns.take(wants.map(sideKey), () => this.#deliver(wants, run));
    return [];
  }

  async #deliver(wants: Want[], run: SourceRun): Promise<void> {
    const deliver = (some: Want[]) => {
      for (const { node, inverse } of some)
        if (!inverse && isEntity(node))
          checkMarkers(node, this.#index.match({ node, inverse, predicates: MARKERS }), run);
      run.deliver(
        some.flatMap((want) => this.#index.match(want)),
        some.length,
      );
    };
    const { here, absent } = Object.fromEntries(
      groupBy(wants, (want) => (this.#restOf(want) ? "absent" : "here")),
    );
    deliver(here ?? []);
    await this.#endpoint.inBatches(
      absent ?? [],
      { size: BATCH, nodeOf: ({ node }) => node },
      run,
      async (batch) => {
        await this.#fetch(
          batch.flatMap((want) => this.#restOf(want) ?? []),
          run,
        );
        deliver(batch);
      },
    );
  }

  async select(query: string, prefixes: Record<string, string>, run: SourceRun): Promise<Term[]> {
    const key = JSON.stringify([
      query,
      Object.entries(prefixes).filter(([name]) => query.includes(`${name}:`)),
    ]);
    if (!this.#selections.has(key))
      this.#selections.set(key, await select(this.#endpoint, query, prefixes, run));
    return this.#selections.get(key)!;
  }

  async predicates(nodes: Term[], run: SourceRun): Promise<[Term, string[]][]> {
    const iris = nodes.filter(
      (node) => typeof node === "string" && isWritableIri(node) && !this.#predicates.has(node),
    );
    await this.#endpoint.inBatches(iris, { size: BATCH, nodeOf: (node) => node }, run, async (batch) => {
      const rows = await this.#endpoint.all(
        { variables: "?s ?p", pattern: `${values("?s", batch)} ?s ?p ?o` },
        run,
      );
      const bySubject = groupBy(rows, ({ s }) => s);
      for (const node of batch)
        this.#predicates.set(node, bySubject.get(node)?.map(({ p }) => p as string) ?? []);
    });
    const listOf = (node: Term) =>
      isBlank(node) && this.#clusters.has(node) ? this.#index.predicatesOf(node) : this.#predicates.get(node);
    return nodes.filter(listOf).map((node) => [node, listOf(node)!]);
  }

  /** An entity of Wikidata has labels in hundreds of languages, so only the readable ones are asked for. */
  async labels({ iris, predicates, languages }: LabelsWanted, run: SourceRun): Promise<Triple[]> {
    const ranges = [...new Set([...languages, "mul", "en"].map((tag) => tag.split("-")[0]))];
    const tests = ['lang(?o) = ""', ...ranges.map((range) => `langMatches(lang(?o), ${writeString(range)})`)];
    const key = (iri: string) => `${ranges} ${iri}`;
    const absent = iris.filter((iri) => isWritableIri(iri) && !this.#labels.has(key(iri)));
    await this.#endpoint.inBatches(absent, { size: BATCH, nodeOf: (iri) => iri }, run, async (batch) => {
      const pattern = `${patternOf(batch.map((node) => ({ node, inverse: false, predicates })))} FILTER(${tests.join(" || ")})`;
      const rows = await this.#endpoint.all({ variables: "?s ?p ?o", pattern }, run);
      const bySubject = groupBy(rows.map(tripleOf), ({ subject }) => subject);
      for (const iri of batch) this.#labels.set(key(iri), bySubject.get(iri) ?? []);
    });
    return iris.flatMap((iri) => this.#labels.get(key(iri)) ?? []);
  }

  /** The part of `want` that is still to be fetched. A blank node came with all of its triples. */
  #restOf(want: Want): Want | undefined {
    if (isBlank(want.node)) {
      if (this.#clusters.has(want.node)) return undefined;
      throw this.#clusters.errorFor(want.node);
    }
    const fetched = this.#fetched.get(sideKey(want));
    if (fetched?.has(ALL)) return undefined;
    if (!want.predicates) return want;
    const markers = !want.inverse && isEntity(want.node) ? MARKERS : [];
    const predicates = [...new Set([...want.predicates, ...markers])].filter(
      (predicate) => !fetched?.has(predicate),
    );
    return predicates.length > 0 ? { ...want, predicates } : undefined;
  }

  async #fetch(wants: Want[], run: SourceRun): Promise<void> {
    if (wants.length === 0) return;
    const asked = new Map(wants.map((want) => [sideKey(want), want]));
    const rows = await this.#endpoint.all({ variables: "?s ?p ?o", pattern: patternOf(wants) }, run, (rows) =>
      busiest(rows, asked),
    );
    const triples = rows.map(tripleOf);
    const sightings = sightingsIn(triples, (anchor) => {
      const want = asked.get(sideKey(anchor));
      return want !== undefined && (want.predicates?.includes(anchor.predicate) ?? true);
    });
    await this.#clusters.fetch(sightings, run);
    for (const triple of triples) if (!hasBlank(triple)) this.#index.add(triple);
    for (const want of wants) {
      const fetched = entry(this.#fetched, sideKey(want), () => new Set<string>());
      for (const predicate of want.predicates ?? [ALL]) fetched.add(predicate);
    }
  }
}

/** The node that was asked about in the most rows. */
function busiest(rows: Row[], asked: Map<string, Want>): Term | undefined {
  const sides = rows.flatMap(({ s, o }) => [
    sideKey({ node: s, inverse: false }),
    sideKey({ node: o, inverse: true }),
  ]);
  const counts = [
    ...groupBy(
      sides.filter((side) => asked.has(side)),
      (side) => side,
    ),
  ];
  return asked.get(counts.sort(([, a], [, b]) => b.length - a.length)[0]?.[0])?.node;
}
