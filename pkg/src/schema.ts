// A schema, and every question that can be put to it.
import { MATCH_OPTIONS, askWithActions } from "./actions.js";
import type { Comparison, Containment, ShapeClass } from "./analysis.js";
import {
  BOOLEAN,
  COUNT,
  FUNCTION,
  type Rule,
  STRING,
  arrayOf,
  check,
  checkOptions,
  isObject,
  oneOf,
  request,
  termOf,
} from "./check.js";
import { TYPING_MODES } from "./choices.js";
import { ShexError, usageError } from "./error.js";
import { type Graph, rawGraph } from "./graph.js";
import { Loader, SCHEMA_OPTIONS } from "./loader.js";
import { type WireReport, expand } from "./report.js";
import { Resource } from "./resource.js";
import { Handle, ask, call, wasm } from "./runtime.js";
import type {
  Association,
  ChecklistEntry,
  Coverage,
  Diagnostic,
  Import,
  MatchOptions,
  Outline,
  Range,
  Repair,
  Report,
  Root,
  SchemaOptions,
  ShapeLabel,
  Source,
  Status,
  TermInput,
  Trace,
  TraceOptions,
  Typing,
  TypingOptions,
  ValidateOptions,
} from "./types.js";

const STATUS = oneOf("conformant", "nonconformant");
const VALIDATE_OPTIONS = { ...MATCH_OPTIONS, explain: BOOLEAN };

const handles = new WeakMap<object, Handle<wasm.RawSchema>>();
const SCHEMA: Rule = ["a Schema, as from Schema.parse", (value) => handles.has(value as object)];

function handleOf(schema: Schema): Handle<wasm.RawSchema> {
  check("the schema", schema, SCHEMA);
  return handles.get(schema) as Handle<wasm.RawSchema>;
}

function rawSchema(schema: Schema): wasm.RawSchema {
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
    [this.shapes, this.warnings] = ask<[ShapeLabel[], Diagnostic[]]>(() => handle.raw.summary());
  }

  /** Reads ShExC, ShExR, or ShExJ as text or as an object. */
  static parse(source: Source | object, options: SchemaOptions = {}): Schema {
    checkOptions(options, SCHEMA_OPTIONS);
    const loader = new Loader(source, options);
    try {
      if (loader.wanted() !== undefined) loader.supply(undefined);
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
        loader.supply(await resolve(iri).catch((cause: unknown) => loader.refuse(cause)));
      }
      return new Schema(loader.finish());
    } finally {
      loader.free();
    }
  }

  /** Answers a shape map: a text, compact or JSON, or a list. With none, each subject is checked as START. */
  validate(graph: Graph, map?: string | Association[], options: ValidateOptions = {}): Report {
    checkOptions(options, VALIDATE_OPTIONS);
    const answer = (text?: string) =>
      expand(
        askWithActions<WireReport>(options, (request, dispatch) =>
          rawSchema(this).validate(rawGraph(graph), text, request, dispatch),
        ),
      );
    if (map === undefined || typeof map === "string") return answer(map);

    check("the shape map", map, ["a string or an array of associations", Array.isArray]);
    const text = JSON.stringify(Array.from(map, associationOf));
    // Places in a text that the caller never saw would only mislead.
    const unplaced = (diagnostics: Diagnostic[]) =>
      diagnostics.map(({ code, message, help }) => ({ code, message, ...(help && { help }) }));
    try {
      const report = answer(text);
      return { ...report, warnings: unplaced(report.warnings) };
    } catch (error) {
      throw error instanceof ShexError && error.kind === "map"
        ? new ShexError("map", unplaced(error.diagnostics))
        : error;
    }
  }

  /** Finds the shapes of every node, with no shape map. */
  typing(graph: Graph, options: TypingOptions = {}): Typing {
    checkOptions(options, { ...MATCH_OPTIONS, mode: oneOf(...TYPING_MODES) });
    return question(this, graph, "typing", options);
  }

  /** Derives a shape's expression by each of a node's triples in turn. */
  trace(graph: Graph, node: TermInput, shape: ShapeLabel, options: TraceOptions = {}): Trace {
    checkOptions(options, {
      ...MATCH_OPTIONS,
      maxSteps: COUNT,
      order: arrayOf(COUNT),
      expression: COUNT,
      maxBacktracking: COUNT,
    });
    return question(this, graph, "trace", { ...options, ...pairOf(node, shape) });
  }

  /** Edits that each make the node conform, the smallest first. Each has been tried. */
  repairs(graph: Graph, node: TermInput, shape: ShapeLabel, options: MatchOptions = {}): Repair[] {
    checkOptions(options, MATCH_OPTIONS);
    return question(this, graph, "repairs", { ...options, ...pairOf(node, shape) });
  }

  /** The state of each constraint that the shape puts to the node. */
  checklist(graph: Graph, node: TermInput, shape: ShapeLabel, options: MatchOptions = {}): ChecklistEntry[] {
    checkOptions(options, MATCH_OPTIONS);
    return question(this, graph, "checklist", { ...options, ...pairOf(node, shape) });
  }

  /** Whether the graph has the given roots, and which of its subjects they leave unaccounted for. */
  coverage(graph: Graph, roots: Root[], options: MatchOptions = {}): Coverage {
    checkOptions(options, MATCH_OPTIONS);
    check("the roots", roots, ["an array", Array.isArray]);
    return question(this, graph, "coverage", { ...options, roots: Array.from(roots, rootOf) });
  }

  /** A SPARQL 1.1 SELECT for the subjects that conform, or that have another `status`. Not every shape has one. */
  toSparql(shape: ShapeLabel, options: { status?: Status } = {}): string {
    check("the shape", shape, STRING);
    checkOptions(options, { status: STATUS });
    return call(() => rawSchema(this).sparql(shape, options.status !== "nonconformant"));
  }

  /** Whether every node that has `shape` here, in any graph, has one of `otherShapes` in `other`. */
  containedIn(other: Schema, shape: ShapeLabel, otherShapes: ShapeLabel[] = [shape]): Containment {
    check("the shape", shape, STRING);
    check("the other shapes", otherShapes, arrayOf(STRING));
    return ask(() => wasm.containment(rawSchema(this), rawSchema(other), shape, request({ otherShapes })));
  }

  /** What each shape accepts in `newer`, against what it accepts here. */
  compare(newer: Schema): Comparison {
    return ask(() => wasm.compare(rawSchema(this), rawSchema(newer)));
  }

  /** The class of each shape's expressions, and whether validating it is sure to take polynomial time. */
  classes(): ShapeClass[] {
    return ask(() => wasm.classes(rawSchema(this)));
  }

  /** The schema's prefixes and predicates, and whether it has a start shape. */
  outline(): Outline {
    return ask(() => rawSchema(this).outline());
  }

  /** Where a shape is declared. */
  locate(shape: ShapeLabel): Range {
    check("the shape", shape, STRING);
    return ask(() => rawSchema(this).locate(shape));
  }

  free(): void {
    handleOf(this).free();
  }
}

function question<T>(schema: Schema, graph: Graph, name: string, fields: object): T {
  return askWithActions({ ...fields, question: name }, (request, dispatch) =>
    rawSchema(schema).ask(rawGraph(graph), request, dispatch),
  );
}

function pairOf(node: TermInput, shape: ShapeLabel): Association {
  check("the shape", shape, STRING);
  return { node: termOf("the node", node), shape };
}

function rootOf(root: Root): Root {
  checkOptions(root, { shape: STRING, min: COUNT, max: COUNT });
  check("a root's shape", root.shape, STRING);
  return { ...root, min: root.min ?? (root.max === 0 ? 0 : 1) };
}

function associationOf(association: Association): Association {
  check("an association", association, ["an object with a `node` and a `shape`", isObject]);
  const { node, shape, status } = association;
  check("an association's shape", shape, STRING);
  if (status !== undefined) check("an association's status", status, STATUS);
  return { node: termOf("an association's node", node), shape, status };
}
