// Loads the WebAssembly module, and guards every call into it.
import { __wbg_reset_state } from "../generated/dshex.js";
import { type ErrorKind, ShexError, messageOf, usageError } from "./error.js";
import type { Diagnostic, WasmSource } from "./types.js";

/** @internal */
export * as wasm from "../generated/dshex.js";

/** What differs between Node and a browser. */
interface Host {
  load(source: WasmSource | undefined): Promise<unknown>;
  /** Where the module can be had without waiting. */
  loadNow?(): unknown;
}

let host: Host;
let loading: Promise<void> | undefined;
let isReady = false;
/** What ended the module's instance, until another has taken its place. */
let trap: ShexError | undefined;
/** Counts the instances of the module: a trap ends one, with all that it held. */
let generation = 0;
/** Calls nest when a semantic action's handler uses the package. */
let depth = 0;

export function useHost(chosen: Host): void {
  host = chosen;
}

/** Loads the WebAssembly module. A browser or worker awaits it before anything else; in Node it is optional. */
export function init(source?: WasmSource): Promise<void> {
  if (isReady) return Promise.resolve();
  loading ??= (async () => {
    try {
      await host.load(await source);
      isReady = true;
    } catch (cause) {
      loading = undefined;
      throw loadError(cause);
    }
  })();
  return loading;
}

function loadError(cause: unknown): ShexError {
  return usageError("load-failed", `the WebAssembly module could not be loaded: ${messageOf(cause)}`, cause);
}

function prepare(): void {
  if (isReady && !trap) return;
  // An instance cannot be replaced under a call that is still running in it.
  if (depth > 0) throw trap;
  if (!isReady && !host.loadNow)
    throw usageError("not-initialised", "call `await init()` before using dshex in a browser or worker");
  try {
    if (isReady) __wbg_reset_state();
    else host.loadNow?.();
  } catch (cause) {
    throw loadError(cause);
  }
  [isReady, trap] = [true, undefined];
}

/** Runs `work`, which calls into the module, and turns whatever it throws into a `ShexError`. */
export function call<T>(work: () => T): T {
  prepare();
  depth++;
  try {
    const answer = work();
    // If a nested call trapped, this answer comes from an instance that cannot be trusted.
    if (trap) throw trap;
    return answer;
  } catch (thrown) {
    throw trap ?? errorOf(thrown);
  } finally {
    depth--;
  }
}

/** The module throws its errors as JSON. Anything else has cut it off in the middle of its work. */
function errorOf(thrown: unknown): ShexError {
  if (thrown instanceof ShexError) return thrown;
  if (typeof thrown === "string") {
    const { kind, diagnostics } = JSON.parse(thrown) as { kind: ErrorKind; diagnostics: Diagnostic[] };
    return new ShexError(kind, diagnostics);
  }
  const message = `no answer: the WebAssembly module stopped (${messageOf(thrown)})`;
  const help =
    "it has run out of memory or met a bug, and starts afresh with the next call; read your graphs again";
  generation++;
  return (trap = new ShexError("limit", [{ code: "trap", message, help }], { cause: thrown }));
}

/** As `call`, for an answer in JSON. */
export function ask<T>(work: () => string): T {
  return call(() => JSON.parse(work()) as T);
}

/**
 * Keeps one emptied object for its next use. To make a new one and register it with the garbage
 * collector takes as long as reading a few triples.
 */
export class Spare<Raw extends { free(): void; clear(): void }> {
  #raw: Raw | undefined;
  #generation = generation;

  take(): Raw | undefined {
    const raw = this.#generation === generation ? this.#raw : undefined;
    this.#raw = undefined;
    return raw;
  }

  readonly keep = (raw: Raw): void => {
    raw.clear();
    this.take()?.free();
    this.#raw = raw;
    this.#generation = generation;
  };
}

/** An object inside the module. */
export class Handle<Raw extends { free(): void }> {
  #raw: Raw | undefined;
  #generation = generation;
  readonly #name: string;
  readonly #rebuild: (() => Raw) | undefined;

  /** `rebuild` makes the object again after a trap. */
  constructor(name: string, raw: Raw, rebuild?: () => Raw) {
    this.#name = name;
    this.#raw = raw;
    this.#rebuild = rebuild;
  }

  /** To be read inside a `call`. */
  get raw(): Raw {
    if (!this.#raw) throw usageError("freed", `this ${this.#name} has been freed`);
    if (this.#generation !== generation) {
      if (!this.#rebuild)
        throw usageError("freed", `this ${this.#name} was lost when the module stopped; read it again`);
      this.#raw = this.#rebuild();
      this.#generation = generation;
    }
    return this.#raw;
  }

  /** Gives the object up to a call that consumes it. */
  take(): Raw {
    const raw = this.raw;
    this.#raw = undefined;
    return raw;
  }

  free(dispose = (raw: Raw) => raw.free()): void {
    if (!this.#raw) return;
    const raw = this.#raw;
    this.#raw = undefined;
    const born = this.#generation;
    const release = () => born === generation && call(() => dispose(raw));
    // The call that is under way may be using it.
    if (depth > 0) queueMicrotask(release);
    else release();
  }
}
