// The tools that need no `Schema` object: decoding, conversion, inference, and the translator from OCL.
import { BOOLEAN, STRING, check, checkOptions, oneOf } from "./check.js";
import { INFER_METHODS, OCL_TARGETS, SCHEMA_FORMATS } from "./choices.js";
import type { DecodeOptions, InferOptions } from "./generated.js";
import { type Graph, rawGraph } from "./graph.js";
import { SCHEMA_OPTIONS, argumentsOf } from "./loader.js";
import { call, wasm } from "./runtime.js";
import { bytesOf } from "./texts.js";
import type { Inferred, OclOptions, OclTranslation, SchemaFormat, SchemaOptions, Source } from "./types.js";

/** The text of a file as `Graph.parse` and `Schema.parse` read it, which is the text that ranges refer to. */
export function decodeText(source: Source, options: DecodeOptions = {}): string {
  checkOptions(options, { lossy: BOOLEAN });
  if (typeof source === "string") return source;
  const [bytes] = bytesOf("the file", source);
  return call(() => wasm.decode(bytes, options));
}

/** Writes a schema in another notation, as text. It looks at this one text, and so at no import or reference. */
export function convertSchema(
  source: Source | object,
  options: SchemaOptions & { to: SchemaFormat },
): string {
  checkOptions(options, { ...SCHEMA_OPTIONS, to: oneOf(SCHEMA_FORMATS) });
  check("the option `to`", options.to, SCHEMA_OPTIONS.format);
  const [bytes, isString, settings] = argumentsOf(source, options);
  return call(() => wasm.convert(bytes, isString, { to: options.to, options: settings }));
}

/** Drafts a schema that `graph` conforms to. */
export function inferSchema(graph: Graph, options: InferOptions = {}): Inferred {
  checkOptions(options, { method: oneOf(INFER_METHODS) });
  return call(() => rawGraph(graph).infer(options));
}

/** Translates OCL invariants to ShEx, SHACL or SPIN. */
export function fromOcl(source: Source, options: OclOptions): OclTranslation {
  const rules = { namespace: STRING, to: oneOf(OCL_TARGETS) };
  checkOptions(options, rules);
  check("the option `namespace`", options.namespace, rules.namespace);
  check("the option `to`", options.to, rules.to);
  const text = bytesOf("the OCL", source);
  return call(() => wasm.ocl(...text, options));
}
