// Reads a schema's text and its imports into the module.
import {
  BOOLEAN,
  FUNCTION,
  type Rules,
  SOURCE,
  STRING,
  check,
  either,
  isPlain,
  isSource,
  oneOf,
  recordOf,
  rule,
} from "./check.js";
import { DIALECTS, SCHEMA_FORMATS } from "./choices.js";
import { ShexError, messageOf } from "./error.js";
import { Handle } from "./resource.js";
import { call, wasm } from "./runtime.js";
import { type Text, bytesOf, copyOf, jsonOf } from "./texts.js";
import type { Import, SchemaOptions, Source } from "./types.js";

export const SCHEMA_OPTIONS: Rules<SchemaOptions> = {
  base: STRING,
  format: oneOf(SCHEMA_FORMATS),
  dialect: oneOf(DIALECTS),
  prefixes: recordOf(STRING),
  imports: either(recordOf(SOURCE), FUNCTION),
  externals: SOURCE,
  closed: BOOLEAN,
};

const SCHEMA_SOURCE = rule(
  "a string, a Uint8Array or a ShExJ object",
  (value) => isSource(value) || isPlain(value),
);

/** The arguments by which a schema enters the module. They share nothing that the caller could change. */
export function argumentsOf(source: Source | object, options: SchemaOptions): [...Text, SchemaOptions] {
  check("the schema", source, SCHEMA_SOURCE);
  const text = isSource(source) ? copyOf(source) : jsonOf("the schema", source);
  const { prefixes, externals } = options;
  return [
    ...bytesOf("the schema", text),
    { ...options, prefixes: { ...prefixes }, externals: externals && copyOf(externals) },
  ];
}

/**
 * A schema whose imports are being gathered. It keeps the texts, so that it can be built again after a trap.
 * @internal
 */
export class Loader {
  readonly #input: ReturnType<typeof argumentsOf>;
  readonly #imports: SchemaOptions["imports"];
  readonly #supplied: Import[] = [];
  readonly #handle: Handle<wasm.RawLoader>;

  constructor(source: Source | object, options: SchemaOptions) {
    this.#input = argumentsOf(source, options);
    this.#imports = options.imports;
    this.#handle = Handle.create("schema", () => wasm.RawLoader.create(...this.#input));
  }

  /** Supplies what the option `imports` has, and returns the IRI of the next import that it has not. */
  wanted(): string | undefined {
    for (;;) {
      const iri = call(() => this.#handle.raw.wanted());
      const text = iri === undefined ? undefined : this.#lookUp(iri);
      if (text === undefined) return iri;
      this.supply(text);
    }
  }

  supply(found: Source | Import | undefined): void {
    if (found === undefined) return call(() => this.#handle.raw.refuse());
    const { text: source, base } =
      isPlain(found) && "text" in (found as object) ? (found as Import) : { text: found as Source };
    check("an import", source, SOURCE);
    if (base !== undefined) check("an import's base", base, STRING);
    const supplied = { text: copyOf(source), base };
    this.#supplied.push(supplied);
    call(() => this.#handle.raw.supply(supplied));
  }

  /** Throws the error for a wanted import whose reading threw `cause`. */
  refuse(cause: unknown): undefined {
    try {
      call(() => this.#handle.raw.refuse(messageOf(cause)));
    } catch (error) {
      throw error instanceof ShexError ? new ShexError(error.kind, error.diagnostics, { cause }) : error;
    }
  }

  finish(): Handle<wasm.RawSchema> {
    const rebuild = () => {
      const loader = wasm.RawLoader.create(...this.#input);
      for (const supplied of this.#supplied) loader.supply(supplied);
      return loader.finish();
    };
    return new Handle(
      "schema",
      call(() => this.#handle.take().finish()),
      rebuild,
    );
  }

  free(): void {
    this.#handle.free();
  }

  #lookUp(iri: string): Source | undefined {
    const imports = this.#imports ?? {};
    if (typeof imports !== "function") return Object.hasOwn(imports, iri) ? imports[iri] : undefined;
    try {
      return imports(iri) ?? undefined;
    } catch (cause) {
      return this.refuse(cause);
    }
  }
}
