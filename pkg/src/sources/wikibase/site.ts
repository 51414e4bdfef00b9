// A Wikibase's own pages and API: entities, their labels, search, and EntitySchemas.
import { SourceError } from "../error.js";
import { type Asker, type Document, type HttpOptions, Server, textOf } from "../http.js";
import { chunks } from "../memory.js";
import { WIKIDATA, prefixesFor } from "../wikidata.js";

const RULES = { atOnce: 3, perMinute: 200, restMs: 5000 };
const IDS_PER_REQUEST = 50;
/** An item, a property or a media file; or a lexeme, or one of its forms or senses. */
const ENTITY_ID = /^([MPQ]\d+|L\d+(-[FS]\d+)?)$/;

export interface WikibaseOptions extends HttpOptions {
  /** Default https://www.wikidata.org. */
  site?: string;
  /** What its entities' IRIs begin with. By default Wikidata's, or for another site anything that ends in `/entity/`. */
  entityPrefix?: string;
}

export interface EntityLabel {
  value: string;
  language: string;
}

export interface FoundEntity {
  id: string;
  label?: string;
  description?: string;
}

/** A Wikibase, by default Wikidata. It makes three requests at a time, and 200 in a minute. */
export class Wikibase {
  /** Its address, with no slash at the end. */
  readonly site: string;
  readonly entityPrefix: string;
  /** `wd:`, `wdt:`, `p:` and the others of its RDF. */
  readonly prefixes: Record<string, string>;
  readonly #server: Server;
  readonly #takesAnyPrefix: boolean;
  /** By languages and id. An entity with no label has an entry too. */
  readonly #labels = new Map<string, EntityLabel | undefined>();

  constructor(options: WikibaseOptions = {}) {
    this.#server = new Server(options.site ?? WIKIDATA.site, options, RULES);
    this.site = this.#server.address.name;
    this.entityPrefix = options.entityPrefix ?? WIKIDATA.entityPrefix;
    this.prefixes = prefixesFor(this.entityPrefix);
    this.#takesAnyPrefix = options.entityPrefix === undefined && this.site !== WIKIDATA.site;
  }

  /** `Q42` for the IRI of that item, and nothing for an IRI that is not one of its entities. */
  idOf(iri: string): string | undefined {
    const cut = iri.lastIndexOf("/") + 1;
    const isOwn = this.#takesAnyPrefix ? iri.endsWith("/entity/", cut) : iri.startsWith(this.entityPrefix);
    const id = iri.slice(this.#takesAnyPrefix ? cut : this.entityPrefix.length);
    return isOwn && ENTITY_ID.test(id) ? id : undefined;
  }

  /** Where a person reads of an entity. */
  pageUrl(id: string): string {
    return `${this.site}/wiki/Special:EntityPage/${encodeURIComponent(id)}`;
  }

  /** Where the text of an EntitySchema such as `E10` is. That is also its base. */
  schemaUrl(id: string): string {
    return `${this.site}/wiki/Special:EntitySchemaText/${encodeURIComponent(id)}`;
  }

  /** `E10` for the address of that EntitySchema of this site, be it of its text, its page or itself. */
  schemaIdOf(url: string): string | undefined {
    const [, site, id] =
      /^(?:https?:)?(\/\/.*)\/(?:wiki\/Special:EntitySchemaText\/|wiki\/EntitySchema:|entity\/)(E\d+)$/.exec(
        url,
      ) ?? [];
    return site === this.site.replace(/^https?:/, "") ? id : undefined;
  }

  /** The text of an EntitySchema. */
  async schema(id: string, options: { signal?: AbortSignal } = {}): Promise<Document> {
    const url = this.schemaUrl(id);
    const { status, bytes } = await this.#server.send(
      { url: new URL(url), accept: "text/shex, */*" },
      options,
      [404],
    );
    if (status === 404) throw new SourceError("not-found", `${this.site} has no EntitySchema ${id}`);
    return { bytes, url };
  }

  /** A label for each of `ids` that has one: in the first of `languages` that it can, or one for all languages. */
  async labels(
    ids: string[],
    options: { languages?: string[]; signal?: AbortSignal } = {},
  ): Promise<Record<string, EntityLabel>> {
    const tags = (options.languages ?? ["en"]).flatMap((tag) => [tag, tag.split("-")[0]]);
    const languages = [...new Set([...tags, "mul", "en"].map((tag) => tag.toLowerCase()))];
    const key = (id: string) => `${languages} ${id}`;
    const absent = [...new Set(ids)].filter((id) => ENTITY_ID.test(id) && !this.#labels.has(key(id)));
    const fetchSome = async (some: string[]): Promise<void> => {
      const asked = {
        action: "wbgetentities",
        ids: some.join("|"),
        props: "labels",
        languages: languages.join("|"),
        languagefallback: "1",
      };
      const { entities, error } = await this.#api(asked, options, "no-such-entity");
      // One id that was never given out fails the whole request.
      const others = some.filter((id) => id !== error?.id);
      if (error && others.length > 0 && others.length < some.length) await fetchSome(others);
      for (const id of some.filter((id) => !this.#labels.has(key(id)))) {
        const label = languages.map((language) => entities?.[id]?.labels?.[language]).find(Boolean);
        this.#labels.set(key(id), label && { value: String(label.value), language: String(label.language) });
      }
    };
    await Promise.all(chunks(absent, IDS_PER_REQUEST).map(fetchSome));
    const entries = ids.map((id) => [id, this.#labels.get(key(id))] as const);
    return Object.fromEntries(entries.filter(([, label]) => label)) as Record<string, EntityLabel>;
  }

  /** The items or properties whose label or alias begins with `text`, the likeliest first. */
  async search(
    text: string,
    options: { type?: "item" | "property"; language?: string; signal?: AbortSignal } = {},
  ): Promise<FoundEntity[]> {
    const { type = "item", language = "en" } = options;
    const { search = [] } = await this.#api(
      { action: "wbsearchentities", search: text, type, language, uselang: language },
      options,
    );
    return search
      .filter(({ id }) => ENTITY_ID.test(id))
      .map(({ id, label, description }) => ({ id, label, description }));
  }

  /**
   * An entity's RDF, with its statements, references and values, or nothing if there is no such entity.
   * Other flavours add stubs of its neighbours.
   * @internal
   */
  async entity(id: string, asker: Asker): Promise<Document | undefined> {
    const url = new URL(`${this.site}/wiki/Special:EntityData/${id}.ttl?flavor=dump`);
    const reply = await this.#server.send({ url, accept: "text/turtle" }, asker, [404]);
    return reply.status === 404 ? undefined : reply;
  }

  async #api(parameters: Record<string, string>, asker: Asker, tolerated?: string): Promise<ApiAnswer> {
    const url = new URL(
      `${this.site}/w/api.php?${new URLSearchParams({ ...parameters, format: "json", origin: "*" })}`,
    );
    const text = textOf(await this.#server.send({ url, accept: "application/json" }, asker));
    const refuse = (said: string) =>
      new SourceError("bad-request", `the API of ${this.site} said: ${this.#server.address.quote(said)}`);
    let answer: ApiAnswer;
    try {
      answer = Object(JSON.parse(text));
    } catch {
      throw refuse(text);
    }
    if (answer.error && answer.error.code !== tolerated) throw refuse(String(answer.error.info));
    return answer;
  }
}

interface ApiAnswer {
  entities?: Record<string, { labels?: Record<string, EntityLabel> }>;
  search?: FoundEntity[];
  error?: { code: string; info: string; id?: string };
}
