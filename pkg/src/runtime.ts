// Loads the WebAssembly module, and guards every call into it.
import * as wasm from "../generated/dshex.js";
import { type ErrorKind, ShexError, messageOf, usageError } from "./error.js";
import type { Diagnostic } from "./types.js";

export { wasm };

/** Anything that `init` can load the module from. */
export type WasmSource = string | URL | Response | BufferSource | WebAssembly.Module;

/** What differs between Node and a browser. */
interface Host {
  /** The module's bytes, where they can be had without waiting. */
  read?(): BufferSource;
  locate(source: WasmSource | undefined): WasmSource | Promise<WasmSource>;
}

let host: Host;
let loading: Promise<void> | undefined;
let isReady = false;
let hasTrapped = false;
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
      await wasm.default({ module_or_path: await host.locate(await source) });
      isReady = true;
    } catch (cause) {
      loading = undefined;
      throw usageError(
        "load-failed",
        `the WebAssembly module could not be loaded: ${messageOf(cause)}`,
        cause,
      );
    }
  })();
  return loading;
}

function prepare(): void {
  if (!isReady) {
    if (!host.read)
      throw usageError("not-initialised", "call `await init()` before using dshex in a browser or worker");
    wasm.initSync({ module: host.read() });
    isReady = true;
  } else if (hasTrapped && depth === 0) {
    wasm.__wbg_reset_state();
    hasTrapped = false;
  }
}

/** Runs `work`, which calls into the module, and turns whatever it throws into a `ShexError`. */
export function call<T>(work: () => T): T {
  prepare();
  depth++;
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof ShexError) throw thrown;
    if (typeof thrown === "string") {
      const { kind, diagnostics } = JSON.parse(thrown) as { kind: ErrorKind; diagnostics: Diagnostic[] };
      throw new ShexError(kind, diagnostics);
    }
    hasTrapped = true;
    generation++;
    const message = `no answer: the WebAssembly module stopped (${messageOf(thrown)})`;
    const help =
      "it has run out of memory or met a bug, and starts afresh with the next call; read your graphs again";
    throw new ShexError("limit", [{ code: "trap", message, help }], { cause: thrown });
  } finally {
    depth--;
  }
}

/** As `call`, for an answer in JSON. */
export function ask<T>(work: () => string): T {
  return call(() => JSON.parse(work()) as T);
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

  get raw(): Raw {
    if (!this.#raw) throw usageError("freed", `this ${this.#name} has been freed`);
    if (this.#generation !== generation) {
      if (!this.#rebuild || hasTrapped)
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

  free(): void {
    if (!this.#raw) return;
    const raw = this.#raw;
    this.#raw = undefined;
    const born = this.#generation;
    const release = () => born === generation && call(() => raw.free());
    // The call that is under way may be using it.
    if (depth > 0) queueMicrotask(release);
    else release();
  }
}
