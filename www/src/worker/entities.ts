// The labels of the Q and P numbers that an answer shows, and the links to their pages.
import type { Wikibase } from "dshex/sources";
import type { Listener } from "./listener";

/** One answer has its first so many labelled. */
const MAX_LABELLED = 500;
/** After a prefix, or at the end of an IRI. A statement's name goes on with a hyphen. */
const ID = /(?<=[:/])[LPQ]\d+\b(?!-)/g;

function idsIn(text: string, most: number): string[] {
  const ids = new Set<string>();
  for (const [id] of text.matchAll(ID)) if (ids.add(id).size === most) break;
  return [...ids];
}

export class EntityLabels {
  readonly #wikibase: Wikibase;
  readonly #languages: string[];
  readonly #listener: Listener;
  /** An id that is being fetched has `null`, and one that has no label `undefined`. */
  readonly #labels = new Map<string, string | null | undefined>();
  #controller = new AbortController();
  /** It changes whenever labels come. */
  version = 0;

  constructor(wikibase: Wikibase, languages: string[], listener: Listener) {
    [this.#wikibase, this.#languages, this.#listener] = [wikibase, languages, listener];
  }

  /** By IRI. A site's entities may be under the schema's own `wd:`. */
  byIri(schemaPrefix: string | undefined): Record<string, string> {
    const prefixes = [this.#wikibase.entityPrefix, schemaPrefix ?? []]
      .flat()
      .filter((prefix) => this.#wikibase.idOf(`${prefix}Q1`));
    return Object.fromEntries(
      prefixes.flatMap((prefix) =>
        [...this.#labels].flatMap(([id, label]) => (label ? [[prefix + id, label]] : [])),
      ),
    );
  }

  /** Whether `text` has its labels. If not, they are sent for. One that cannot be had is done without. */
  areReadyFor(text: string): boolean {
    const ids = idsIn(text, MAX_LABELLED);
    const absent = ids.filter((id) => !this.#labels.has(id));
    if (absent.length > 0) this.#fetch(absent);
    return ids.every((id) => this.#labels.get(id) !== null);
  }

  links(text: string, most: number) {
    return idsIn(text, most).map((id) => ({
      id,
      label: this.#labels.get(id),
      url: this.#wikibase.pageUrl(id),
    }));
  }

  stop(): void {
    this.#controller.abort();
    this.#controller = new AbortController();
  }

  async #fetch(ids: string[]): Promise<void> {
    ids.forEach((id) => this.#labels.set(id, null));
    this.#listener.fetching("Fetching labels");
    const options = { languages: this.#languages, signal: this.#controller.signal };
    const found = await this.#wikibase.labels(ids, options).catch(() => undefined);
    ids.forEach((id) => this.#labels.set(id, found?.[id]?.value));
    this.version++;
    this.#listener.arrived();
  }
}
