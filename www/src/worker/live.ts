// Fetches from the source in the background, so that the worker goes on answering and keeps what it has fetched.
import { type Association, type Fetched, type Schema, ShexError, type ValidateFromOptions } from "dshex";
import { type DataSource, Wikibase, sparqlSource, wikibaseSource } from "dshex/sources";
import { type Trouble, TroubleError, troubleOf } from "./trouble";
import { addressesOf } from "../web/addresses";
import { discreetFetch } from "../web/discreet";
import type { Access, Source } from "../work/source";
import type { Frame } from "../work/work";
import { EntityLabels } from "./entities";
import type { Listener } from "./listener";
import { counted } from "../text/counts";

/** The package's default. */
const MAX_TRIPLES = 1_000_000;
/** What was fetched for so many selected pairs is kept as graphs. */
const MAX_PAIRS = 8;
const FETCHING = troubleOf("fetching", "The data is being fetched.");
const STOPPED = troubleOf("stopped", "Stopped before there was an answer.");

interface Run {
  controller: AbortController;
  value?: Fetched;
  trouble?: Trouble;
}

function headersIn(lines: string): Record<string, string> {
  const pairs = lines
    .split("\n")
    .filter((line) => line.trim())
    .map((line) => /^\s*([^:\s]+):\s*(.*?)\s*$/.exec(line)?.slice(1));
  if (pairs.includes(undefined))
    throw new Error('Each header is a name, ":" and a value, on a line of its own.');
  return Object.fromEntries(pairs as string[][]);
}

function connect(source: Source, access: Access): { data: DataSource; wikibase?: Wikibase } {
  const { site, endpoint } = addressesOf(source);
  const common = { fetch: discreetFetch, entityPrefix: source.entityPrefix || undefined };
  const options = { ...common, cache: true, headers: headersIn(access.headers) };
  if (source.kind === "wikibase") {
    const data = wikibaseSource({ ...options, site, endpoint: access.address ?? endpoint });
    return { data, wikibase: data.wikibase };
  }
  if (endpoint === undefined) throw new Error("Give the endpoint's address, under Data.");
  const wikibase = site === undefined ? undefined : new Wikibase({ ...common, site });
  const data = sparqlSource(access.address ?? endpoint, options);
  return { data: { ...data, prefixes: wikibase?.prefixes }, wikibase };
}

/** One source with all that it has given. */
export class Live {
  readonly labels?: EntityLabels;
  readonly #listener: Listener;
  readonly #data?: DataSource;
  readonly #unusable?: Trouble;
  /** The map's run is under "", and the others under their pairs. They are all of `#schema` and `#map`. */
  readonly #runs = new Map<string, Run>();
  #schema?: Schema;
  #map?: string;

  constructor(source: Source, access: Access, languages: string[], listener: Listener) {
    this.#listener = listener;
    try {
      if (!access.isAllowed) throw new Error("Nothing is fetched until you allow it.");
      const { data, wikibase } = connect(source, access);
      [this.#data, this.labels] = [data, wikibase && new EntityLabels(wikibase, languages, listener)];
    } catch (error) {
      this.#unusable = troubleOf("unready", (error as Error).message);
    }
  }

  /** Drops the runs that are not of these texts. A schema that cannot be read is `undefined`. */
  follow(schema: Schema | undefined, map: string | undefined): void {
    const stale = schema !== this.#schema ? [...this.#runs.keys()] : map !== this.#map ? [""] : [];
    stale.forEach((key) => this.#drop(key));
    [this.#schema, this.#map] = [schema, map];
  }

  /** What the map needs, or what every view of one `pair` does. Until it is there, this throws. */
  fetched(schema: Schema, pair: Frame | undefined, options: ValidateFromOptions, allowance: number): Fetched {
    if (!this.#data) throw new TroubleError(this.#unusable!);
    const { node, shape, expression } = pair ?? {};
    const key = pair ? JSON.stringify([node, shape, expression]) : "";
    const limits = { maxTriples: allowance * MAX_TRIPLES, maxRequests: allowance * this.#data.maxRequests! };
    const traced = pair && { traces: { expression }, matches: true, explain: expression === undefined };
    const map = pair ? [{ node: pair.node, shape: pair.shape }] : (this.#map ?? []);
    const run = this.#runs.get(key) ?? this.#start(key, schema, map, { ...options, ...limits, ...traced });
    if (run.value) return run.value;
    throw new TroubleError(run.trouble ?? FETCHING);
  }

  /** Lets what failed or was stopped be tried again. */
  retry(): void {
    for (const [key, { trouble }] of this.#runs) if (trouble) this.#drop(key);
  }

  stop(): void {
    this.labels?.stop();
    for (const run of this.#runs.values()) {
      if (!run.value) run.trouble ??= STOPPED;
      run.controller.abort();
    }
  }

  close(): void {
    this.labels?.stop();
    this.follow(undefined, undefined);
  }

  #start(key: string, schema: Schema, map: string | Association[], options: ValidateFromOptions): Run {
    const pairs = [...this.#runs.keys()].filter(Boolean);
    if (pairs.length >= MAX_PAIRS) this.#drop(pairs[0]);
    const run: Run = { controller: new AbortController() };
    const { signal } = run.controller;
    const onProgress: ValidateFromOptions["onProgress"] = ({ requests, triples, waiting }) =>
      this.#listener.fetching(
        `Fetching: ${counted(requests, "request")}, ${counted(triples, "triple")}, ${waiting} waiting`,
      );
    schema
      .validateFrom(this.#data!, map, { ...options, signal, onProgress, listAnswered: true })
      .then(
        (value) => (signal.aborted ? value.graph.free() : (run.value = value)),
        (error: unknown) => (run.trouble ??= troubleWith(error)),
      )
      .finally(() => this.#listener.arrived());
    this.#runs.set(key, run);
    return run;
  }

  #drop(key: string): void {
    const run = this.#runs.get(key);
    run?.controller.abort();
    run?.value?.graph.free();
    this.#runs.delete(key);
  }
}

/** What is wrong with a source is in none of the texts. */
function troubleWith(error: unknown): Trouble {
  if (!(error instanceof ShexError)) return troubleOf("broken", String(error));
  const { kind, diagnostics } = error;
  return { kind: diagnostics[0].range ? kind : "source", diagnostics };
}
