// Objects that hold memory inside the module: how they are freed, and what becomes of them after a trap.
/// <reference lib="esnext.disposable" preserve="true" />
import { usageError } from "./error.js";
import { call, currentGeneration, isInCall } from "./runtime.js";

/** Where there is no `Symbol.dispose` yet, compilers look for the registered symbol of that name. */
const DISPOSE: symbol = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/** An object that holds memory inside the module. `using` frees it at the end of its block. */
export abstract class Resource {
  /** Gives the memory back at once, and not when the garbage collector gets to it. */
  abstract free(): void;

  declare [Symbol.dispose]: () => void;
}

Object.assign(Resource.prototype, {
  [DISPOSE](this: Resource) {
    this.free();
  },
});

/**
 * Keeps one emptied object for its next use. To make a new one and register it with the garbage
 * collector takes as long as reading a few triples.
 * @internal
 */
export class Spare<Raw extends { free(): void; clear(): void }> {
  #raw: Raw | undefined;
  #generation = currentGeneration();

  take(): Raw | undefined {
    const raw = this.#generation === currentGeneration() ? this.#raw : undefined;
    this.#raw = undefined;
    return raw;
  }

  readonly keep = (raw: Raw): void => {
    raw.clear();
    this.take()?.free();
    this.#raw = raw;
    this.#generation = currentGeneration();
  };
}

/**
 * An object inside the module.
 * @internal
 */
export class Handle<Raw extends { free(): void }> {
  #raw: Raw | undefined;
  #generation = currentGeneration();
  readonly #name: string;
  readonly #rebuild: (() => Raw) | undefined;

  /** `rebuild` makes the object again after a trap. */
  constructor(name: string, raw: Raw, rebuild?: () => Raw) {
    this.#name = name;
    this.#raw = raw;
    this.#rebuild = rebuild;
  }

  /** The handle of what `make`, which calls into the module, returns. */
  static create<Raw extends { free(): void }>(name: string, make: () => Raw): Handle<Raw> {
    return new Handle(name, call(make));
  }

  /** To be read inside a `call`. */
  get raw(): Raw {
    if (!this.#raw) throw usageError("freed", `this ${this.#name} has been freed`);
    if (this.#generation !== currentGeneration()) {
      if (!this.#rebuild)
        throw usageError("freed", `this ${this.#name} was lost when the module stopped; read it again`);
      this.#raw = this.#rebuild();
      this.#generation = currentGeneration();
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
    const release = () => born === currentGeneration() && call(() => dispose(raw));
    // The call that is under way may be using it.
    if (isInCall()) queueMicrotask(release);
    else release();
  }
}
