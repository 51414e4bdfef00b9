// Wikidata's addresses, all in one place, and the prefixes of any Wikibase.

/** Those of Wikibase's RDF format. All but the standard ones lie beside `entityPrefix`. */
export function prefixesFor(entityPrefix: string): Record<string, string> {
  const root = entityPrefix.replace(/entity\/$/, "");
  const own = {
    wdref: "reference/",
    wdv: "value/",
    wdt: "prop/direct/",
    wdtn: "prop/direct-normalized/",
    wdno: "prop/novalue/",
    p: "prop/",
    ps: "prop/statement/",
    psv: "prop/statement/value/",
    psn: "prop/statement/value-normalized/",
    pq: "prop/qualifier/",
    pqv: "prop/qualifier/value/",
    pqn: "prop/qualifier/value-normalized/",
    pr: "prop/reference/",
    prv: "prop/reference/value/",
    prn: "prop/reference/value-normalized/",
  };
  return {
    wd: entityPrefix,
    wds: `${entityPrefix}statement/`,
    ...Object.fromEntries(Object.entries(own).map(([name, path]) => [name, root + path])),
    bd: "http://www.bigdata.com/rdf#",
    dct: "http://purl.org/dc/terms/",
    geo: "http://www.opengis.net/ont/geosparql#",
    ontolex: "http://www.w3.org/ns/lemon/ontolex#",
    owl: "http://www.w3.org/2002/07/owl#",
    prov: "http://www.w3.org/ns/prov#",
    rdf: "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
    rdfs: "http://www.w3.org/2000/01/rdf-schema#",
    schema: "http://schema.org/",
    skos: "http://www.w3.org/2004/02/skos/core#",
    wikibase: "http://wikiba.se/ontology#",
    xsd: "http://www.w3.org/2001/XMLSchema#",
  };
}

const ENTITY_PREFIX = "http://www.wikidata.org/entity/";

/** Where Wikidata is. */
export const WIKIDATA = Object.freeze({
  site: "https://www.wikidata.org",
  entityPrefix: ENTITY_PREFIX,
  endpoint: "https://query.wikidata.org/sparql",
  /** It alone has the scholarly articles. */
  scholarlyEndpoint: "https://query-scholarly.wikidata.org/sparql",
  prefixes: Object.freeze(prefixesFor(ENTITY_PREFIX)),
});

/** Its query service, under any of its names. */
export const isWikidataEndpoint = ({ hostname }: URL) => /^query(-\w+)?\.wikidata\.org$/.test(hostname);
