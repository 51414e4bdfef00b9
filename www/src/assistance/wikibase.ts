// Labels from the source's Wikibase: for the name under the pointer, and to find a name by.
import type { CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { Completions, Found } from "dshex";
import type { Wikibase } from "dshex/sources";
import { currentWikibase } from "../live/site";
import type { TextField } from "../work/work";
import { optionOf } from "./completion";
import { LANGUAGES } from "../text/languages";
import { placeIn, serviceFor } from "./service";

/** The site is asked at a pause in typing, and not about a single letter. */
const PAUSE_MS = 250;
const SHORTEST = 2;

/** `P31` for its entity and for each of its predicates, such as `wdt:P31` and `psv:P31`. */
function idOf(wikibase: Wikibase, iri: string): string | undefined {
  return wikibase.idOf(iri.replace(/\/prop\/(?:[a-z-]+\/)*(?=P\d+$)/, "/entity/"));
}

/** A label that cannot be had is done without. */
export async function labelOf(iri: string): Promise<string | undefined> {
  const wikibase = currentWikibase();
  const id = wikibase && idOf(wikibase, iri);
  if (!id) return undefined;
  const labels = await wikibase.labels([id], { languages: LANGUAGES }).catch(() => undefined);
  return labels?.[id]?.value;
}

async function search(
  wikibase: Wikibase,
  wanted: NonNullable<Completions["search"]>,
  signal: AbortSignal,
): Promise<Found[]> {
  const [type, sample, usual] =
    wanted.kind === "predicate"
      ? (["property", "P1", wikibase.prefixes.wdt] as const)
      : (["item", "Q1", wikibase.entityPrefix] as const);
  const { words, namespace = usual } = wanted;
  if (words.length < SHORTEST || !idOf(wikibase, namespace + sample)) return [];
  await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  signal.throwIfAborted();
  const entities = await wikibase.search(words, { type, language: LANGUAGES[0].split("-")[0], signal });
  return entities.map(({ id, label = id, description }) => ({
    iri: namespace + id,
    label: description ? `${label}: ${description}` : label,
  }));
}

export async function completeByLabel(
  context: CompletionContext,
  field: TextField,
): Promise<CompletionResult | null> {
  const wikibase = currentWikibase();
  if (!wikibase) return null;
  const { state, pos } = context;
  const complete = (found?: Found[]) => serviceFor(state, field).complete(placeIn(state, field, pos), found);
  const wanted = complete([])?.search;
  if (!wanted) return null;
  const controller = new AbortController();
  context.addEventListener("abort", () => controller.abort(), { onDocChange: true });
  const completions = complete(await search(wikibase, wanted, controller.signal).catch(() => []));
  if (!completions || context.aborted) return null;
  // What was typed is in the label, and not in the name.
  return { from: completions.range.start.offset, options: completions.items.map(optionOf), filter: false };
}
