// Data that the command fetches as it goes, from an endpoint or a Wikibase, as its flags say.
import {
  type Association,
  type Fetched,
  type Progress as Counts,
  type Schema,
  ShexError,
  type ValidateFromOptions,
} from "../node.js";
import {
  type DataSource,
  WIKIDATA,
  Wikibase,
  queriesInComments,
  sparqlSource,
  wikibaseSource,
} from "../sources.js";
import { type Args, CommandError, type Flag } from "./command.js";
import { Input, InputError } from "./excerpt.js";
import { writeOutput } from "./files.js";
import { Progress, plural } from "./terminal.js";

/** Any of these names the data, in the place of a file. */
const NAMING_FLAGS: Record<string, Flag> = {
  endpoint: { value: "URL", help: "fetch the data from this SPARQL endpoint" },
  wikidata: { help: "fetch it from Wikidata's entity pages" },
  wikibase: { value: "URL", help: "fetch it from the entity pages of another Wikibase" },
};
const FETCHING_FLAGS: Record<string, Flag> = {
  "entity-prefix": { value: "IRI", help: "what the IRIs of that Wikibase's entities begin with" },
  header: { value: "NAME:VALUE", repeats: true, help: "a header for the endpoint or the site" },
  save: { value: "FILE", help: "write what was fetched, as Turtle or, for .nt, N-Triples" },
  "max-triples": { value: "N", help: "give no answer if it needs more; default 1000000" },
  "max-requests": { value: "N", help: "likewise; default 500 for a Wikibase, and else 5000" },
  timeout: { value: "SECONDS", help: "how long one request may take; default 70" },
};
export const REMOTE_FLAGS = { ...NAMING_FLAGS, ...FETCHING_FLAGS };

/** The errors do not repeat a header, which may be a secret. */
function headersOf(args: Args): Record<string, string> {
  const pairs = args.all("header").map((header) => /^([^:\s]+):\s*(.*)$/s.exec(header)?.slice(1));
  if (pairs.includes(undefined))
    throw new CommandError('--header needs a name, ":" and a value, as in "Authorization: Bearer …"');
  return Object.fromEntries(pairs as string[][]);
}

/** The source that the command line names, if it names one. */
export function remoteOf(args: Args): Remote | undefined {
  const [naming, fetching] = [NAMING_FLAGS, FETCHING_FLAGS].map((flags) =>
    Object.keys(flags).find((flag) => args.has(flag)),
  );
  if (fetching && !naming)
    throw new CommandError(`--${fetching} goes with --endpoint, --wikidata or --wikibase`);
  if (naming && args.files.length > 0)
    throw new CommandError(`the data is either --${naming} or a file, such as "${args.files[0]}"`);
  return naming ? new Remote(args) : undefined;
}

export class Remote {
  /** It stands for the source in messages, and has no text. */
  readonly input: Input;
  /** The site whose ids and EntitySchemas the command line may name. */
  readonly wikibase?: Wikibase;
  readonly #args: Args;
  readonly #source: DataSource;

  constructor(args: Args) {
    const [endpoint, site, seconds] = [args.get("endpoint"), args.get("wikibase"), args.count("timeout")];
    if (seconds === 0) throw new CommandError("--timeout must be at least 1");
    if (args.has("entity-prefix") && site === undefined && !args.has("wikidata"))
      throw new CommandError("--entity-prefix goes with --wikibase");
    const options = { headers: headersOf(args), timeout: seconds && 1000 * seconds, cache: true };
    this.#args = args;
    if (site !== undefined || args.has("wikidata")) {
      const source = wikibaseSource({ ...options, site, endpoint, entityPrefix: args.get("entity-prefix") });
      [this.#source, this.wikibase] = [source, source.wikibase];
    } else {
      this.#source = sparqlSource(endpoint!, options);
      if (this.#source.prefixes?.wd === WIKIDATA.entityPrefix)
        this.wikibase = new Wikibase({ timeout: options.timeout });
    }
    this.input = new Input(new URL(site ?? endpoint ?? WIKIDATA.site).host);
  }

  /** What to say if there is no map. An author may have left a query for that in the schema's comments. */
  missingMap(schema: Input): CommandError {
    const [query] = queriesInComments(schema.text).filter((query) => !/['#]|"""/.test(query));
    const offer = query
      ? `, such as the schema's own: --map 'SPARQL """${query.replace(/\s+/g, " ")} """@START'`
      : "";
    return new CommandError(`say which nodes to check, with --node or --map${offer}`);
  }

  /** Validates with a bar for each round. `schemaInput` is where an error's references are written. */
  async fetch(
    schema: Schema,
    schemaInput: Input,
    map: string | Association[],
    options: ValidateFromOptions,
  ): Promise<Fetched> {
    const [bar, args] = [new Progress(), this.#args];
    let [round, last] = [0, 0];
    const onProgress = ({ requests, triples, waiting }: Counts) => {
      [round, last] = [waiting > last ? waiting : round, waiting];
      bar.show(
        `${plural(requests, "request")}, ${plural(triples, "triple")}, ${waiting} waiting`,
        1 - waiting / (round || 1),
      );
    };
    const limits = { maxTriples: args.count("max-triples"), maxRequests: args.count("max-requests") };
    try {
      return await schema.validateFrom(this.#source, map, { ...options, ...limits, onProgress });
    } catch (error) {
      if (!(error instanceof ShexError) || error.diagnostics[0].range || error.kind === "map") throw error;
      const [failure, ...ways] = error.diagnostics;
      throw new InputError(this.input, [failure], schemaInput.problems("note", ways));
    } finally {
      bar.clear();
    }
  }

  /** Writes what was fetched, if `--save` asks for that. */
  async save({ graph }: Fetched): Promise<void> {
    const path = this.#args.get("save");
    if (path === undefined) return;
    await writeOutput(path, graph.serialize({ format: path.endsWith(".nt") ? "ntriples" : "turtle" }));
  }
}
