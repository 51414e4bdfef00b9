// The texts as the worker last saw them, and what has been worked out from them so far.
import {
  Graph,
  type LabelOptions,
  Names,
  type Report,
  Schema,
  type SchemaOptions,
  ShexError,
  type Typing,
  applyRepair,
} from "dshex";
import { type Outcome, type Trouble, isTrap, troubleOf } from "../engine/protocol";
import { workOf } from "../state/work";

/** The data's labels, in the reader's languages. */
export const LABELS: LabelOptions = { labels: true, languages: [...navigator.languages, "en"] };

export function troubleFrom(error: unknown): Trouble {
  if (error instanceof ShexError) return { kind: error.kind, diagnostics: error.diagnostics };
  return troubleOf("broken", String(error));
}

/** The outcome of a part of a question. A trap loses all that was read, and so ends the whole question. */
export function attempt<T>(work: () => T): Outcome<T> {
  try {
    return { value: work() };
  } catch (error) {
    const trouble = troubleFrom(error);
    if (isTrap(trouble)) throw error;
    return { trouble };
  }
}

export class Session {
  inputs = workOf("", {}).inputs;
  /** The import that the schema last asked for in vain. */
  missingImport: string | undefined;
  readonly #memos = new Map<string, { keys: unknown[]; value?: unknown; error?: unknown }>();

  constructor(readonly announce: (phase: string) => void) {}

  /** Does the work of one `phase`, unless it was last done with the same `keys`. An error is remembered too. */
  memo<T>(phase: string, keys: unknown[], work: () => T): T {
    let memo = this.#memos.get(phase);
    if (!memo || keys.some((key, at) => key !== memo?.keys[at])) {
      if (memo?.value instanceof Schema || memo?.value instanceof Graph || memo?.value instanceof Names)
        memo.value.free();
      this.announce(phase);
      try {
        memo = { keys, value: work() };
      } catch (error) {
        memo = { keys, error };
      }
      this.#memos.set(phase, memo);
    }
    if (memo.error) throw memo.error;
    return memo.value as T;
  }

  /** An import whose text is still blank has not been supplied. */
  get #supplied(): Record<string, string> {
    return Object.fromEntries(Object.entries(this.inputs.imports).filter(([, text]) => text.trim()));
  }

  get schemaOptions(): SchemaOptions {
    const { base, closed } = this.inputs;
    return { base: base || undefined, closed, imports: this.#supplied };
  }

  get schema(): Schema {
    const { schema, base, closed, imports } = this.inputs;
    const supply = (iri: string) => {
      if (Object.hasOwn(this.#supplied, iri)) return imports[iri];
      this.missingImport = iri;
    };
    return this.memo("Reading the schema", [schema, base, closed, imports], () => {
      this.missingImport = undefined;
      return Schema.parse(schema, { ...this.schemaOptions, imports: supply });
    });
  }

  get second(): Schema {
    const { second, base, closed, imports } = this.inputs;
    return this.memo("Reading the second schema", [second, base, closed, imports], () =>
      Schema.parse(second, this.schemaOptions),
    );
  }

  get graph(): Graph {
    const { data, base, imports } = this.inputs;
    return this.memo("Reading the data", [data, base, imports], () =>
      Graph.parse(data, { base: base || undefined, contexts: this.#supplied, locations: true }),
    );
  }

  /** Whether the data is of the Turtle family, in which alone repairs can be written. */
  get isTurtle(): boolean {
    const { data, base } = this.inputs;
    const changeNothing = () => applyRepair(data, { remove: [], add: [] }, { base: base || undefined });
    return this.memo("Telling the format", [this.graph], () => !attempt(changeNothing).trouble);
  }

  /** For people to read: by the prefixes of whichever texts can be read, and with the data's labels. */
  get names(): Names {
    return this.#names("Naming", LABELS);
  }

  /** With no labels, for what is stored or written into a text. */
  get plainNames(): Names {
    return this.#names("Naming plainly", {});
  }

  #names(phase: string, labels: LabelOptions): Names {
    const [schema, graph] = [attempt(() => this.schema).value, attempt(() => this.graph).value];
    return this.memo(phase, [schema, graph], () => new Names({ schema, graph, ...labels }));
  }

  /** There is none if its text has only blanks and comments. */
  get map(): string | undefined {
    return /^\s*[^#\s]/m.test(this.inputs.map) ? this.inputs.map : undefined;
  }

  /** There is none if there is neither a shape map nor a start shape. */
  get report(): Report | undefined {
    const { schema, graph, map } = this;
    return this.memo("Validating", [schema, graph, map], () =>
      map !== undefined || schema.outline().start ? schema.validate(graph, map, LABELS) : undefined,
    );
  }

  typing(isSingle: boolean): Typing {
    const { schema, graph } = this;
    return this.memo("Typing every node", [schema, graph, isSingle], () =>
      schema.typing(graph, { mode: isSingle ? "single" : "multi" }),
    );
  }
}
