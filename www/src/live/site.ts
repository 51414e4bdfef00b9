// The Wikibase of the present source, for the parts of the page that look labels up.
import { Wikibase } from "dshex/sources";
import { state } from "../state/store";
import { addressesOf } from "../web/addresses";
import { discreetFetch } from "../web/discreet";

let last: { key: string; wikibase: Wikibase } | undefined;

/** There is none unless the source has one, and may be asked. */
export function currentWikibase(): Wikibase | undefined {
  const { source } = state.inputs;
  const site = source && state.access.isAllowed ? addressesOf(source).site : undefined;
  if (!source || site === undefined) return undefined;
  const key = `${site} ${source.entityPrefix}`;
  if (last?.key !== key)
    last = {
      key,
      wikibase: new Wikibase({ site, entityPrefix: source.entityPrefix || undefined, fetch: discreetFetch }),
    };
  return last.wikibase;
}
