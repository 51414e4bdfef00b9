// The "check entities" link of a Wikibase's EntitySchema pages, whose parameters are those of shex.js's page.
import type { Loads, Source } from "../work/source";
import { type Work, withLineFeeds, workOf } from "../work/work";
import { publicPart, urlOf } from "./addresses";

const ENTITY_SCHEMA = /^(.*)\/wiki\/Special:EntitySchemaText\/(E\d+)$/;

export function readCheckLink(parameters: URLSearchParams): { work: Work; loads: Loads } {
  const text = (name: string) => withLineFeeds(parameters.get(name) ?? "");
  const address = (name: string) => (text(`${name}URL`) ? urlOf(text(`${name}URL`))?.href : undefined);
  const loads = { schema: address("schema"), data: address("data"), map: address("shape-map") };
  const [, site = "", title = "Untitled"] = ENTITY_SCHEMA.exec(loads.schema ?? "") ?? [];
  const [, named] = /^\s*#?\s*Endpoint:\s*(\S+)\s*$/i.exec(text("data")) ?? [];
  const endpoint = named === undefined ? undefined : urlOf(named);
  const source: Source | undefined = endpoint && {
    kind: "endpoint",
    endpoint: publicPart(endpoint),
    site,
    entityPrefix: "",
  };
  // `textMapIsSparqlQuery` needs no reading: with a source, a map that is a query is always taken as one.
  const inputs = { schema: text("schema"), data: source ? "" : text("data"), map: text("shape-map"), source };
  return { work: workOf(title, inputs), loads };
}
