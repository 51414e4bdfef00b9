// The addresses that a source stands for.
import { WIKIDATA } from "dshex/sources";
import type { Source } from "../work/source";

/** These parameters of an endpoint's address choose its data. Any other may be a key. */
const PUBLIC_PARAMETERS = ["default-graph-uri", "named-graph-uri"];

export function urlOf(address: string): URL | undefined {
  try {
    const url = new URL(address, location.href);
    return /^https?:$/.test(url.protocol) ? url : undefined;
  } catch {
    return undefined;
  }
}

/** The address without what may be credentials. */
export function publicPart(address: URL): string {
  const url = Object.assign(new URL(address), { username: "", password: "", hash: "" });
  for (const name of [...url.searchParams.keys()])
    if (!PUBLIC_PARAMETERS.includes(name)) url.searchParams.delete(name);
  return url.href;
}

/** With the defaults filled in. Either is absent if the source has none. */
export function addressesOf({ kind, endpoint, site }: Source): { endpoint?: string; site?: string } {
  if (kind === "wikibase")
    return { site: site || WIKIDATA.site, endpoint: endpoint || (site ? undefined : WIKIDATA.endpoint) };
  const isWikidata = /^query(-\w+)?\.wikidata\.org$/.test(urlOf(endpoint)?.hostname ?? "");
  return { endpoint: endpoint || undefined, site: site || (isWikidata ? WIKIDATA.site : undefined) };
}

/** The origins among `addresses`, other than the page's own. */
export function otherOrigins(addresses: (string | undefined)[]): string[] {
  const origins = addresses.flatMap((address) => (address && urlOf(address)?.origin) || []);
  return [...new Set(origins)].filter((origin) => origin !== location.origin);
}
