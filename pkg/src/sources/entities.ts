// The entities of a Wikibase that are not what they seem: merged ones, and stubs of those in another graph.
import type { SourceRun } from "../source.js";
import type { Term, Triple } from "../types.js";
import { SourceError } from "./error.js";
import { WIKIDATA } from "./wikidata.js";

const SAME_AS = "http://www.w3.org/2002/07/owl#sameAs";
const SUBGRAPH = "http://wikiba.se/queryService#subgraph";
/** The predicates that tell of such entities. */
export const MARKERS = [SAME_AS, SUBGRAPH];

export const isEntity = (node: Term | undefined): node is string =>
  typeof node === "string" && /\/entity\/[LMPQ]\d+$/.test(node);

const namespaceOf = (iri: string) => iri.slice(0, iri.lastIndexOf("/"));

/**
 * Throws if the triples of `entity` are elsewhere. A merged entity that is only referred to has none but its
 * `owl:sameAs` in a dump too, so there it is just a warning.
 */
export function checkMarkers(entity: string, triples: Triple[], run: SourceRun): void {
  for (const { predicate, object } of triples) {
    if (predicate === SUBGRAPH) {
      const isScholarly = typeof object !== "string" || !object.includes("main");
      const other = isScholarly ? WIKIDATA.scholarlyEndpoint : WIKIDATA.endpoint;
      const message = `this endpoint has only a stub of it, as its triples are in the ${isScholarly ? "scholarly" : "main"} graph`;
      throw new SourceError("stub", message, {
        node: entity,
        help: `use the entity pages, which have both graphs, or ${other}`,
      });
    }
    if (predicate !== SAME_AS || typeof object !== "string" || namespaceOf(object) !== namespaceOf(entity))
      continue;
    const target = run.name(object);
    if (run.named.has(entity))
      throw new SourceError("merged", `it was merged into ${target}, and now only redirects there`, {
        node: entity,
        help: `validate ${target}`,
      });
    run.warn({
      code: "merged",
      message: `${run.name(entity)} was merged into ${target}, and has no statements of its own`,
      help: `what refers to it should refer to ${target}`,
      args: { node: entity, target: object },
    });
  }
}
