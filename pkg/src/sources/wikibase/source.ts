// A Wikibase's entity pages as a source. They are never behind the site, but do not tell what points at an entity.
import type { DataSource, LabelsWanted, SourceRun, Want } from "../../source.js";
import type { Term, Triple } from "../../types.js";
import { Address } from "../address.js";
import { SourceError, about, isOfSize } from "../error.js";
import { textOf } from "../http.js";
import { TripleIndex, Turns, groupBy, isBlank, perRun } from "../memory.js";
import { sparqlSource } from "../sparql/source.js";
import { checkMarkers } from "../entities.js";
import { Wikibase, type WikibaseOptions } from "./site.js";
import { WIKIDATA } from "../wikidata.js";

const MAX_REQUESTS = 500;
const RDFS_LABEL = "http://www.w3.org/2000/01/rdf-schema#label";
/** A statement's IRI begins with its entity's id, in either case. */
const STATEMENT = /^(.*\/)statement\/([LMPQ]\d+)-/i;
const HASHED = /\/(reference|value)\/[\da-f]{32,40}$/;
/** An address that people take for an entity's IRI. */
const PAGE = /^https?:\/\/[^/]+\/(?:wiki\/(?:\w+:)?|entity\/)([LMPQ]\d+)$/;

export interface WikibaseSourceOptions extends WikibaseOptions {
  /** Its query service, for selectors, patterns and incoming arcs. By default Wikidata's, if the site is. */
  endpoint?: string;
  /** Keep what was fetched from one run to the next, and never ask for it again. */
  cache?: boolean;
}

/** The entity pages of a Wikibase, by default Wikidata. `wikibase` gives its labels, search and EntitySchemas. */
export function wikibaseSource(options: WikibaseSourceOptions = {}): DataSource & { wikibase: Wikibase } {
  const wikibase = new Wikibase(options);
  const url = options.endpoint ?? (wikibase.site === WIKIDATA.site ? WIKIDATA.endpoint : undefined);
  const headers =
    url === undefined
      ? {}
      : new Address(options.site ?? WIKIDATA.site, options.headers).headersFor(new Address(url).url);
  const endpoint = url === undefined ? undefined : sparqlSource(url, { ...options, headers });
  const pages = perRun(options.cache, () => new Pages(wikibase));

  async function triples(wants: Want[], run: SourceRun) {
    const { onPages = [], elsewhere = [] } = Object.fromEntries(
      groupBy(wants, (want) => (pages(run).canAnswer(want) ? "onPages" : "elsewhere")),
    );
    if (elsewhere.length > 0 && !endpoint) throw unanswerable(elsewhere[0]);
    await pages(run).deliver(onPages, run);
    if (url === WIKIDATA.endpoint && elsewhere.length > 0) run.warn(NO_ARTICLES);
    return elsewhere.length > 0 ? endpoint!.triples(elsewhere, run) : [];
  }

  return {
    wikibase,
    triples,
    select: endpoint && ((query, prefixes, run) => endpoint.select!(query, prefixes, run)),
    predicates: async (nodes, run) => pages(run).predicates(nodes),
    labels: (wanted, run) => labels(wikibase, wanted, run),
    prefixes: wikibase.prefixes,
    hasAnonymousNodes: true,
    maxRequests: MAX_REQUESTS,
  };
}

const NO_ARTICLES = {
  code: "main-graph",
  message:
    "patterns and incoming arcs come from the query service's main graph, which has no scholarly articles",
};

function unanswerable({ node, inverse }: Want): SourceError {
  const lack =
    node === undefined
      ? "which nodes have a predicate"
      : inverse
        ? "the incoming arcs of a node"
        : "the triples of a node that is on none of those fetched";
  return new SourceError("not-on-pages", `entity pages cannot give ${lack}`, {
    node,
    help: "name the Wikibase's query service as the endpoint",
  });
}

async function labels(
  wikibase: Wikibase,
  { iris, languages }: LabelsWanted,
  run: SourceRun,
): Promise<Triple[]> {
  const entities = iris.filter((iri) => wikibase.idOf(iri));
  const found = await wikibase.labels(
    entities.map((iri) => wikibase.idOf(iri)!),
    { languages, signal: run.signal },
  );
  return entities.flatMap((subject) => {
    const object = found[wikibase.idOf(subject)!];
    return object ? [{ subject, predicate: RDFS_LABEL, object }] : [];
  });
}

/** The pages that have been fetched. */
class Pages {
  readonly #wikibase: Wikibase;
  readonly #index = new TripleIndex();
  /** By its entity's id, whether each page exists. */
  readonly #exists = new Map<string, boolean>();
  readonly #turns = new Turns();

  constructor(wikibase: Wikibase) {
    this.#wikibase = wikibase;
  }

  /**
   * Only its own entity points at a statement. A node of no entity, such as a web address, has no triples in a
   * Wikibase, unless it is a reference, a value or a sitelink of some page that we do not know.
   */
  canAnswer({ node, inverse }: Want): boolean {
    if (typeof node !== "string") return false;
    if (isBlank(node)) return this.#index.describes(node) || this.#index.pointsAt(node);
    if (inverse) return STATEMENT.test(node) && this.#pageOf(node) !== undefined;
    if (this.#pageOf(node) !== undefined || this.#index.describes(node) || PAGE.test(node)) return true;
    return !HASHED.test(node) && !/^https?:\/\/[^/]*wik[^/]*\/wiki\/(?!Special:FilePath)/.test(node);
  }

  async deliver(wants: Want[], run: SourceRun): Promise<void> {
    const byPage = groupBy(wants, ({ node }) => this.#pageOf(node as string));
    const absent = [...byPage].filter(([id]) => id !== undefined && !this.#exists.has(id));
    run.expect({ requests: absent.length, node: absent.at(-1)?.[1][0].node });
    const deliverPage = async ([id, own]: [string | undefined, Want[]]) => {
      if (id !== undefined)
        await this.#turns
          .take([id], async () => this.#exists.has(id) || this.#load(id, run))
          .catch((error) => Promise.reject(about(own[0].node, error)));
      run.deliver(
        own.flatMap((want) => this.#index.match(want)),
        own.length,
      );
    };
    await Promise.all([...byPage].map(deliverPage));
    for (const { node } of wants) this.#check(node as string, run);
  }

  predicates(nodes: Term[]): [Term, string[]][] {
    const isKnown = (node: Term) => {
      const page = this.#pageOf(node as string);
      return page === undefined ? this.canAnswer({ node, inverse: false }) : this.#exists.has(page);
    };
    return nodes.filter(isKnown).map((node) => [node, this.#index.predicatesOf(node)]);
  }

  /** The id of the page that describes an entity, a part of a lexeme, or a statement. */
  #pageOf(iri: string): string | undefined {
    const [, prefix, id] = STATEMENT.exec(iri) ?? [];
    return this.#wikibase.idOf(id ? prefix + id.toUpperCase() : iri)?.split("-")[0];
  }

  async #load(id: string, run: SourceRun, isLastTry = false): Promise<void> {
    try {
      const page = await this.#wikibase.entity(id, run);
      if (page) this.#keep(id, readPage(textOf(page), page.url, run));
      this.#exists.set(id, page !== undefined);
    } catch (error) {
      if (isLastTry || !isOfSize(error)) throw error;
      await this.#load(id, run, true);
    }
  }

  /** Whatever a page says of another entity is a stub, and is left out. Blank nodes are kept apart by the page's id. */
  #keep(id: string, triples: Triple[]): void {
    const own = (term: Term) => (isBlank(term) ? `_:${id}_${term.slice(2)}` : term);
    for (const { subject, predicate, object } of triples) {
      if ((this.#pageOf(subject as string) ?? id) === id)
        this.#index.add({ subject: own(subject), predicate, object: own(object) });
    }
  }

  /** Throws unless the index has all the triples of `node`. */
  #check(node: string, run: SourceRun): void {
    const [id, { site, entityPrefix }] = [this.#pageOf(node), this.#wikibase];
    if (this.#index.describes(node))
      return checkMarkers(node, this.#index.match({ node, inverse: false }), run);
    const [, meant] = PAGE.exec(node) ?? [];
    if (id === undefined) {
      if (!meant || !run.named.has(node)) return;
      throw new SourceError("not-an-entity", `it is not the IRI of an entity of ${site}`, {
        node,
        help: `did you mean <${entityPrefix}${meant}>?`,
      });
    }
    // Pages and the query service go on referring to an entity that was deleted. A wrong site has none at all.
    if (!this.#exists.get(id) && !run.named.has(node) && [...this.#exists.values()].includes(true))
      return run.warn({
        code: "deleted",
        message: `${run.name(node)} is referred to, but does not exist`,
        args: { node },
      });
    if (!this.#exists.get(id)) throw new SourceError("not-found", `${site} has no entity ${id}`, { node });
    const help = "the page may have ended early, or the site's entities may have other IRIs than these";
    throw new SourceError("not-on-page", `the page of ${id} says nothing of it`, { node, help });
  }
}

function readPage(text: string, url: string, run: SourceRun): Triple[] {
  try {
    return run.parse(text, url);
  } catch (error) {
    const [problem] = (error as Error).message.split("\n");
    throw new SourceError("incomplete-answer", `its page ended early, or is not RDF: ${problem}`);
  }
}
