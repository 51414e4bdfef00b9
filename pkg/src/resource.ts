// Lets `using` free a graph or a schema at the end of its block.
/// <reference lib="esnext.disposable" preserve="true" />

/** Where there is no `Symbol.dispose` yet, compilers look for the registered symbol of that name. */
const DISPOSE: symbol = Symbol.dispose ?? Symbol.for("Symbol.dispose");

/** An object that holds memory inside the module. */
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
