// The translator from OCL. The one to SPARQL is a method of `Schema`.
import { STRING, bytesOf, check, checkOptions, oneOf, request } from "./check.js";
import { OCL_TARGETS } from "./choices.js";
import { ask, wasm } from "./runtime.js";
import type { Diagnostic, Source } from "./types.js";

export interface OclOptions {
  /** The class `C` and the property `p` become `namespace + "C"` and `namespace + "p"`. */
  namespace: string;
  to: (typeof OCL_TARGETS)[number];
}

export interface OclTranslation {
  /** The invariants that the target can express. The shape for a context is labelled like its class. */
  text: string;
  /** One for each clause that was left out, at the part of it that has no translation. */
  skipped: Diagnostic[];
}

/** Translates OCL invariants to ShEx, SHACL or SPIN. */
export function fromOcl(source: Source, options: OclOptions): OclTranslation {
  const rules = { namespace: STRING, to: oneOf(...OCL_TARGETS) };
  checkOptions(options, rules);
  check("the option `namespace`", options.namespace, rules.namespace);
  check("the option `to`", options.to, rules.to);
  const [text, fields] = [bytesOf("the OCL", source), request(options)];
  return ask(() => wasm.ocl(...text, fields));
}
