// Reads a schema's text and its imports into the module.
import {
  BOOLEAN,
  FUNCTION,
  type Rule,
  SOURCE,
  STRING,
  bytesOf,
  check,
  checkOptions,
  either,
  isPlain,
  isSource,
  jsonOf,
  oneOf,
  recordOf,
} from "./check.js";
import { DIALECTS, SCHEMA_FORMATS } from "./choices.js";
import { ShexError, messageOf } from "./error.js";
import { Handle, call, wasm } from "./runtime.js";
import type { Import, SchemaFormat, SchemaOptions, Source } from "./types.js";

export const SCHEMA_OPTIONS: Record<keyof SchemaOptions, Rule> = {
  base: STRING,
  format: oneOf(...SCHEMA_FORMATS),
  dialect: oneOf(...DIALECTS),
  prefixes: recordOf(STRING),
  imports: either(recordOf(SOURCE), FUNCTION),
  externals: SOURCE,
  closed: BOOLEAN,
};

type Text = ReturnType<typeof bytesOf>;

/** The caller may reuse its buffer. A Node `Buffer` would not be copied by `slice`. */
const copyOf = (source: Source) => (typeof source === "string" ? source : new Uint8Array(source));

/** The arguments by which a schema enters the module. */
function argumentsOf(source: Source | object, options: SchemaOptions): [...Text, settings: string] {
  check("the schema", source, [
    "a string, a Uint8Array or a ShExJ object",
    (value) => isSource(value) || isPlain(value),
  ]);
  const text = isSource(source) ? copyOf(source) : jsonOf("the schema", source);
  const given = options.externals;
  const externals = typeof given === "object" ? call(() => wasm.decode(given)) : given;
  return [...bytesOf("the schema", text), JSON.stringify({ ...options, externals, imports: undefined })];
}

/** Writes a schema in another notation, as text. It looks at this one text, and so at no import or reference. */
export function convertSchema(
  source: Source | object,
  options: SchemaOptions & { to: SchemaFormat },
): string {
  checkOptions(options, { ...SCHEMA_OPTIONS, to: SCHEMA_OPTIONS.format });
  check("the option `to`", options.to, SCHEMA_OPTIONS.format);
  const input = argumentsOf(source, options);
  return call(() => wasm.convert(...input));
}

/**
 * A schema whose imports are being gathered. It keeps the texts, so that it can be built again after a trap.
 * @internal
 */
export class Loader {
  readonly #input: ReturnType<typeof argumentsOf>;
  readonly #imports: SchemaOptions["imports"];
  readonly #supplied: [...Text, base: string | undefined][] = [];
  readonly #handle: Handle<wasm.RawLoader>;

  constructor(source: Source | object, options: SchemaOptions) {
    this.#input = argumentsOf(source, options);
    this.#imports = options.imports;
    this.#handle = new Handle(
      "schema",
      call(() => wasm.RawLoader.create(...this.#input)),
    );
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
    const text = bytesOf("an import", copyOf(source));
    this.#supplied.push([...text, base]);
    call(() => this.#handle.raw.supply(...text, base));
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
      for (const text of this.#supplied) loader.supply(...text);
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
