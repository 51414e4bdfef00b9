// A schema, and every question that can be put to it.
import { MATCH_OPTIONS, callWithActions } from "./actions.js";
import {
  ANY,
  ARRAY,
  BOOLEAN,
  COUNT,
  FUNCTION,
  type Rules,
  STRING,
  arrayOf,
  check,
  checkOptions,
  either,
  givesOnly,
  isObject,
  oneOf,
  recordOf,
  rule,
} from "./check.js";
import { STATUSES, TYPING_MODES } from "./choices.js";
import { usageError } from "./error.js";
import { fetchGraph } from "./fetching.js";
import type * as crate from "./generated.js";
import { type Graph, rawGraph } from "./graph.js";
import { LABEL_OPTIONS } from "./labels.js";
import { Loader, SCHEMA_OPTIONS } from "./loader.js";
import { expand } from "./report.js";
import { Handle, Resource } from "./resource.js";
import { call, wasm } from "./runtime.js";
import type { DataSource, FetchOptions, Fetched, ValidateFromOptions } from "./source.js";
import { termOf } from "./terms.js";
import type {
  Association,
  ChecklistEntry,
  Comparison,
  Containment,
  Coverage,
  Diagnostic,
  Import,
  LabelOptions,
  MatchOptions,
  Matched,
  Outline,
  Range,
  Reading,
  Repair,
  Report,
  Root,
  SchemaOptions,
  ShapeClass,
  ShapeLabel,
  Source,
  Status,
  Summary,
  TermInput,
  Trace,
  TraceOptions,
  Typing,
  TypingOptions,
  ValidateOptions,
} from "./types.js";
import { extractOf, matchOf, objectsOf, transformationOf, typesOf } from "./witness.js";

const STATUS = oneOf(STATUSES);
const MAP = rule("a string or an array of associations", Array.isArray);
const ASSOCIATION = rule("an object with a `node` and a `shape`", isObject);
/** @internal */
export const WORDED_OPTIONS: Rules<MatchOptions & LabelOptions> = { ...MATCH_OPTIONS, ...LABEL_OPTIONS };
const VALIDATE_OPTIONS: Rules<ValidateOptions> = { ...WORDED_OPTIONS, explain: BOOLEAN };
const FETCH_OPTIONS: Rules<FetchOptions> = {
  signal: rule("an AbortSignal", (value) => isObject(value) && "aborted" in value),
  onProgress: FUNCTION,
  maxTriples: COUNT,
  maxRequests: COUNT,
  traces: either(
    BOOLEAN,
    rule("an object with an `expression`", (value) => isObject(value) && COUNT[1](value.expression ?? 0)),
  ),
  matches: BOOLEAN,
  listAnswered: BOOLEAN,
};
/**
 * What a trace has in common with the figures that are drawn of one.
 * @internal
 */
export const FIGURE_OPTIONS: Rules<Omit<TraceOptions, "origins">> = {
  ...MATCH_OPTIONS,
  maxSteps: COUNT,
  order: arrayOf(COUNT),
  expression: COUNT,
  maxBacktracking: COUNT,
  skipUnmentioned: BOOLEAN,
};

export interface TransformOptions extends MatchOptions {
  /** The output schema. An error whose place is in it has `args.schema` equal to `"to"`. */
  to: Schema;
  /** The shape to build; by default the start shape of `to`. */
  toShape?: ShapeLabel;
  /** The node to build. */
  root: TermInput;
  /** Static variables, by their IRIs or by their prefixed names in `to`. */
  variables?: Record<string, TermInput>;
}

const handles = new WeakMap<object, Handle<wasm.RawSchema>>();
const SCHEMA = rule<Schema>("a Schema, as from Schema.parse of the same entry point", (value) =>
  handles.has(value as object),
);

function handleOf(schema: Schema): Handle<wasm.RawSchema> {
  check("the schema", schema, SCHEMA);
  return handles.get(schema) as Handle<wasm.RawSchema>;
}

/** @internal */
export function rawSchema(schema: Schema): wasm.RawSchema {
  return handleOf(schema).raw;
}

/** A ShEx schema. It remembers the derivatives that it works out, so keep one for many graphs. */
export class Schema extends Resource {
  /** The labels of the declared shapes, with those of imports. */
  readonly shapes: ShapeLabel[];
  /** What is allowed, but unlikely to be meant. */
  readonly warnings: Diagnostic[];

  private constructor(handle: Handle<wasm.RawSchema>) {
    super();
    if (!(handle instanceof Handle))
      throw usageError("bad-argument", "a Schema comes from Schema.parse or Schema.load");
    handles.set(this, handle);
    ({ shapes: this.shapes, warnings: this.warnings } = call(() => handle.raw.notes()));
  }

  /** Reads ShExC, ShExR, or ShExJ as text or as an object. */
  static parse(source: Source | object, options: SchemaOptions = {}): Schema {
    checkOptions(options, SCHEMA_OPTIONS);
    const loader = new Loader(source, options);
    try {
      while (loader.wanted() !== undefined) loader.supply(undefined);
      return new Schema(loader.finish());
    } finally {
      loader.free();
    }
  }

  /** Reads a schema whose imports `resolve` fetches. The package makes no request of its own. */
  static async load(
    source: Source | object,
    options: SchemaOptions & { resolve(iri: string): Promise<Source | Import> },
  ): Promise<Schema> {
    checkOptions(options, { ...SCHEMA_OPTIONS, resolve: FUNCTION });
    check("the option `resolve`", options.resolve, FUNCTION);
    const loader = new Loader(source, options);
    const resolve = async (iri: string) => options.resolve(iri);
    try {
      for (let iri = loader.wanted(); iri !== undefined; iri = loader.wanted()) {
        await resolve(iri).then(
          (found) => loader.supply(found),
          (cause: unknown) => loader.refuse(cause),
        );
      }
      return new Schema(loader.finish());
    } finally {
      loader.free();
    }
  }

  /** Answers a shape map: a text, compact or JSON, or a list. With none, each subject is checked as START. */
  validate(graph: Graph, map?: string | Association[], options: ValidateOptions = {}): Report {
    checkOptions(options, VALIDATE_OPTIONS);
    const { text, list } = mapOf(map);
    if (!list && givesOnly(options, VALIDATE_OPTIONS))
      return expand(call(() => rawSchema(this).validatePlainly(rawGraph(graph), text)));
    return expand(
      callWithActions(options, (matching, dispatch) =>
        rawSchema(this).validate(rawGraph(graph), { text, list, options, matching }, dispatch),
      ),
    );
  }

  /**
   * As `validate`, on data that is fetched from `source` as the answer needs it. What was fetched is `graph`.
   * A source's failure is a `ShexError`, never a verdict.
   */
  async validateFrom(
    source: DataSource,
    map: string | Association[],
    options: ValidateFromOptions = {},
  ): Promise<Fetched> {
    checkOptions(options, { ...VALIDATE_OPTIONS, ...FETCH_OPTIONS });
    const validation = { ...mapOf(map), options, matching: { maxWork: options.maxWork } };
    const { graph, warnings, answered } = await fetchGraph(
      () => rawSchema(this),
      source,
      validation,
      options,
    );
    try {
      const { actions, maxWork, labels, languages, explain } = options;
      const report = this.validate(graph, map, { actions, maxWork, labels, languages, explain });
      report.warnings.push(...warnings);
      return { report, graph, ...(answered && { answered }) };
    } catch (error) {
      graph.free();
      throw error;
    }
  }

  /** As `validate`, with an answer whose size does not depend on the number of nodes. */
  summarize(graph: Graph, map?: string | Association[], options: ValidateOptions = {}): Summary {
    checkOptions(options, VALIDATE_OPTIONS);
    const { text, list } = mapOf(map);
    return callWithActions(options, (matching, dispatch) =>
      rawSchema(this).summarize(rawGraph(graph), { text, list, options, matching }, dispatch),
    );
  }

  /** Finds the shapes of every node, with no shape map. */
  typing(graph: Graph, options: TypingOptions = {}): Typing {
    checkOptions(options, { ...MATCH_OPTIONS, mode: oneOf(TYPING_MODES) });
    return callWithActions(options, (matching, dispatch) =>
      rawSchema(this).typing(rawGraph(graph), { options, matching }, dispatch),
    );
  }

  /** Derives a shape's expression by each of a node's triples in turn. */
  trace(graph: Graph, node: TermInput, shape: ShapeLabel, options: TraceOptions = {}): Trace {
    checkOptions(options, { ...FIGURE_OPTIONS, origins: BOOLEAN });
    const pair = pairOf(node, shape);
    return callWithActions(options, (matching, dispatch) =>
      rawSchema(this).trace(rawGraph(graph), { ...pair, options, matching }, dispatch),
    );
  }

  /** Edits that each make the node conform, the likeliest first. Each has been tried. */
  repairs(
    graph: Graph,
    node: TermInput,
    shape: ShapeLabel,
    options: MatchOptions & LabelOptions = {},
  ): Repair[] {
    checkOptions(options, WORDED_OPTIONS);
    const pair = pairOf(node, shape);
    return callWithActions(options, (matching, dispatch) =>
      rawSchema(this).repairs(rawGraph(graph), { ...pair, matching }, dispatch),
    );
  }

  /** The state of each constraint that the shape puts to the node. */
  checklist(
    graph: Graph,
    node: TermInput,
    shape: ShapeLabel,
    options: MatchOptions & LabelOptions = {},
  ): ChecklistEntry[] {
    checkOptions(options, WORDED_OPTIONS);
    const pair = pairOf(node, shape);
    return callWithActions(options, (matching, dispatch) =>
      rawSchema(this).checklist(rawGraph(graph), { ...pair, matching }, dispatch),
    );
  }

  /** Which constraint took each triple of a node, if it conforms. */
  match(graph: Graph, node: TermInput, shape: ShapeLabel, options: MatchOptions = {}): Matched | undefined {
    checkOptions(options, MATCH_OPTIONS);
    return matchOf(() => rawSchema(this), graph, pairOf(node, shape), options);
  }

  /** A conformant node as an object, of the type that `toTypeScript` gives for its shape. */
  read<T = unknown>(
    graph: Graph,
    node: TermInput,
    shape: ShapeLabel,
    options: MatchOptions & LabelOptions = {},
  ): Reading<T> {
    checkOptions(options, WORDED_OPTIONS);
    const found = objectsOf(() => rawSchema(this), graph, pairOf(node, shape), options);
    if (found) return { ok: true, value: found.value as T };
    return {
      ok: false,
      failures: this.validate(graph, [{ node, shape }], options).results[0].failures ?? [],
    };
  }

  /** A module that exports, for each shape and under its local name, the type of what `read` gives. */
  toTypeScript(): string {
    return typesOf(() => rawSchema(this));
  }

  /** The triples that the map's conformant nodes match with, through their references. */
  extract(graph: Graph, map?: string | Association[], options: MatchOptions = {}): Graph {
    checkOptions(options, MATCH_OPTIONS);
    return extractOf(() => rawSchema(this), graph, mapOf(map), options);
  }

  /** ShExMap: binds this schema's variables at `node`, and builds `root` as a shape of `to`. */
  transform(graph: Graph, node: TermInput, shape: ShapeLabel, options: TransformOptions): Graph {
    checkOptions(options, {
      ...MATCH_OPTIONS,
      to: SCHEMA,
      toShape: STRING,
      root: ANY,
      variables: recordOf(ANY),
    });
    const { to, toShape, root, variables = {} } = options;
    check("the option `to`", to, SCHEMA);
    const terms = Object.entries(variables).map(([name, term]): [string, crate.Term] => [
      name,
      termOf("a variable's value", term),
    ]);
    const output = { toShape, root: termOf("the option `root`", root), variables: terms };
    const schemas = { from: () => rawSchema(this), to: () => rawSchema(to) };
    return transformationOf(schemas, graph, pairOf(node, shape), output, options);
  }

  /** Whether the graph has the given roots, and which of its subjects they leave unaccounted for. */
  coverage(graph: Graph, roots: Root[], options: MatchOptions = {}): Coverage {
    checkOptions(options, MATCH_OPTIONS);
    check("the roots", roots, ARRAY);
    for (const root of roots) checkRoot(root);
    return callWithActions(options, (matching, dispatch) =>
      rawSchema(this).coverage(rawGraph(graph), { roots, matching }, dispatch),
    );
  }

  /** A SPARQL 1.1 SELECT for the subjects that conform, or that have another `status`. Not every shape has one. */
  toSparql(shape: ShapeLabel, options: { status?: Status } = {}): string {
    check("the shape", shape, STRING);
    checkOptions(options, { status: STATUS });
    return call(() => rawSchema(this).sparql({ shape, status: options.status }));
  }

  /** Whether every node that has `shape` here, in any graph, has one of `otherShapes` in `other`. */
  containedIn(other: Schema, shape: ShapeLabel, otherShapes: ShapeLabel[] = [shape]): Containment {
    check("the shape", shape, STRING);
    check("the other shapes", otherShapes, arrayOf(STRING));
    return call(() => rawSchema(this).containment(rawSchema(other), { shape, otherShapes }));
  }

  /** What each shape accepts in `newer`, against what it accepts here. */
  compare(newer: Schema): Comparison {
    return call(() => rawSchema(this).compare(rawSchema(newer)));
  }

  /** The class of each shape's expressions, and whether validating it is sure to take polynomial time. */
  classes(): ShapeClass[] {
    return call(() => rawSchema(this).classes());
  }

  /** The schema's prefixes and predicates, and whether it has a start shape. */
  outline(): Outline {
    return call(() => rawSchema(this).outline());
  }

  /** Where a shape is declared. */
  locate(shape: ShapeLabel): Range {
    check("the shape", shape, STRING);
    return call(() => rawSchema(this).locate(shape));
  }

  free(): void {
    handleOf(this).free();
  }
}

/** @internal */
export function pairOf(node: TermInput, shape: ShapeLabel): crate.Association {
  check("the shape", shape, STRING);
  return { node: termOf("the node", node), shape };
}

function checkRoot(root: Root): void {
  checkOptions(root, { shape: STRING, min: COUNT, max: COUNT });
  check("a root's shape", root.shape, STRING);
}

/** @internal */
export function mapOf(map: string | Association[] | undefined): Pick<crate.ValidateCall, "text" | "list"> {
  return typeof map === "string" || map === undefined ? { text: map } : { list: associationsOf(map) };
}

function associationsOf(map: Association[]): crate.Association[] {
  check("the shape map", map, MAP);
  return Array.from(map, (association) => {
    check("an association", association, ASSOCIATION);
    const { node, shape, status } = association;
    check("an association's shape", shape, STRING);
    if (status !== undefined) check("an association's status", status, STATUS);
    return { node: termOf("an association's node", node), shape, status };
  });
}
