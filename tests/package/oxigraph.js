// The triple store on which translations are run.
import { setFlagsFromString } from "node:v8";

import oxigraph from "oxigraph";

// Node 20 aborts if it deoptimises an inlined call that returns a reference from WebAssembly, as Oxigraph's getters do.
setFlagsFromString("--no-turbo-inline-js-wasm-calls");

/** Lenient, as some language tags of the test suite are longer than BCP 47 allows. */
export function load(turtle, base) {
  const store = new oxigraph.Store();
  store.load(turtle, { format: "text/turtle", base_iri: base, lenient: true });
  return store;
}
