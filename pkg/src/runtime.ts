// Loads the WebAssembly module, and guards every call into it.
import { __wbg_reset_state, watchPanics } from "../generated/dshex.js";
import { ShexError, messageOf, usageError } from "./error.js";
import type { Diagnostic, ErrorData } from "./generated.js";
import type { WasmSource } from "./types.js";

/** @internal */
export * as wasm from "../generated/dshex.js";

/** What differs between the entry files. */
interface Host {
  load(source: WasmSource | undefined): Promise<unknown>;
  /** Where the module can be had without waiting. */
  loadNow?(): unknown;
  /** What to do if the module could not be had. */
  advice: string;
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
/** What the instance said as it panicked, just before its trap. */
let panic: { message: string; place: string } | undefined;

/** @internal */
export const currentGeneration = (): number => generation;
/** @internal */
export const isInCall = (): boolean => depth > 0;

/** @internal */
export function useHost(chosen: Host): void {
  host = chosen;
}

/** Loads the WebAssembly module. A browser or worker awaits it before anything else; in Node it is optional. */
export function init(source?: WasmSource): Promise<void> {
  if (isReady) return Promise.resolve();
  loading ??= (async () => {
    try {
      await host.load(await source);
      start();
    } catch (cause) {
      loading = undefined;
      throw loadError(cause);
    }
  })();
  return loading;
}

function loadError(cause: unknown): ShexError {
  const message = `the WebAssembly module could not be loaded: ${messageOf(cause)}`;
  return new ShexError("usage", [{ code: "load-failed", message, help: adviceOn(cause) }], { cause });
}

function adviceOn(cause: unknown): string {
  if (typeof WebAssembly === "undefined") return "turn on WebAssembly, which this engine does not offer";
  // Engines give a refusal by policy no type of its own.
  if (/Content.Security.Policy|\bCSP\b/i.test(messageOf(cause)))
    return "add 'wasm-unsafe-eval' to script-src in the page's Content-Security-Policy";
  if (cause instanceof WebAssembly.LinkError)
    return `the module must be "${ENTRY}/dshex.wasm", from the same version of the package as the JavaScript`;
  return host.advice;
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
  start();
  trap = undefined;
}

/** Takes a new instance into use. */
function start(): void {
  watchPanics((message, place) => (panic = { message, place }));
  isReady = true;
}

/**
 * Runs `work`, which calls into the module, and turns whatever it throws into a `ShexError`.
 * @internal
 */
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

/** The module throws its errors as plain data. Anything else has cut it off in the middle of its work. */
function errorOf(thrown: unknown): ShexError {
  if (thrown instanceof ShexError) return thrown;
  const { kind, diagnostics } = Object(thrown) as Partial<ErrorData>;
  if (kind && diagnostics) return new ShexError(kind, diagnostics);
  trap = new ShexError("limit", [{ code: "trap", ...causeOfTrap(thrown) }], { cause: thrown });
  [generation, panic] = [generation + 1, undefined];
  return trap;
}

/** Rust aborts with no panic only when it is refused memory, and every engine calls that trap "unreachable". */
function causeOfTrap(thrown: unknown): Omit<Diagnostic, "code"> {
  const afterwards = "the module starts afresh with the next call, so read your graphs again";
  if (!panic && /unreachable/i.test(messageOf(thrown))) {
    return {
      message: "no answer: the WebAssembly module has run out of memory",
      help: `call free() on the graphs and schemas that you no longer need, or split the data; ${afterwards}`,
      args: { cause: "memory" },
    };
  }
  const what = panic ? `${panic.message}, at ${panic.place}` : messageOf(thrown);
  return {
    message: `no answer: the WebAssembly module stopped at a bug (${what})`,
    help: `please report it, with the texts that led to it; ${afterwards}`,
    args: { cause: "bug", ...panic },
  };
}
