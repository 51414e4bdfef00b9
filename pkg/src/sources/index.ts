// `dshex/sources`: data for `validateFrom`. It is the only part of the package that makes requests.
export type { DataSource, LabelsWanted, SourceRun, Want } from "../source.js";
export { SourceError } from "./error.js";
export { type Document, type HttpOptions, fetchDocument } from "./http.js";
export { rdfjsSource } from "./rdfjs.js";
export { type SparqlSourceOptions, sparqlSource } from "./sparql/source.js";
export { queriesInComments } from "./wikibase/comments.js";
export { type EntityLabel, type FoundEntity, Wikibase, type WikibaseOptions } from "./wikibase/site.js";
export { type WikibaseSourceOptions, wikibaseSource } from "./wikibase/source.js";
export { WIKIDATA } from "./wikidata.js";
