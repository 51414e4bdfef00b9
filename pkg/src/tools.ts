// The tools that need no `Schema` object: conversion, inference, and the translator from OCL.
import { STRING, check, checkOptions, oneOf } from "./check.js";
import { INFER_METHODS, OCL_TARGETS, SCHEMA_FORMATS } from "./choices.js";
import type { InferOptions } from "./generated.js";
import { type Graph, rawGraph } from "./graph.js";
import { SCHEMA_OPTIONS, argumentsOf } from "./loader.js";
import { call, wasm } from "./runtime.js";
import { bytesOf } from "./texts.js";
import type { Inferred, OclOptions, OclTranslation, SchemaFormat, SchemaOptions, Source } from "./types.js";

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
