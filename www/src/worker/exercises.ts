// Sets exercises, marks answers to them, and gives their solutions. Nothing here reads the editors' texts.
import { Graph, Names, Schema, ShexError, teaching } from "dshex";
import type { Exercise, OnExpression, OnSchema, ShapeExercise } from "../work/exercise";
import type { Session } from "./session";

/** Which of these there are depends on the kind of exercise. */
export interface Posed {
  line?: teaching.Line;
  item?: string;
  choices?: string[];
  /** The name of the shape that is asked about. */
  shape?: string;
  accepted?: string[];
  rejected?: string[];
}

export interface Mark {
  isRight: boolean;
  /** Why, in sentences in which backticks enclose code. */
  message: string;
  /** The validator's own sentence, which follows as it is. */
  reason?: string;
  /** The triples on which a wrong shape errs, as Turtle. */
  graph?: string;
}

const PREFIXES = { "": "http://example.org/", xsd: "http://www.w3.org/2001/XMLSchema#" };
const CHOICES = 4;
/** The derivative of each by `a` takes every basic rule of its reading, and so lists the rules to choose from. */
const SAMPLERS: Record<teaching.Reading, string> = {
  triples: "(a* ‖ b+) | c? | ε",
  word: "a* b+ | c? | ε | c c",
  anagram: "a* b+ | c? | ε",
};

const textOf = ({ symbols }: teaching.Line) => symbols.map(({ text }) => text).join("");
const unfit = (message: string) => new ShexError("usage", [{ code: "bad-exercise", message }]);

function shown(items: string[], reading: teaching.Reading): string {
  if (reading === "word") return items.length > 0 ? `the word \`${items.join("")}\`` : "the empty word";
  return items.length > 0 ? `the bag \`{${items.join(", ")}}\`` : "the empty bag `{}`";
}

/** The one step that the exercise is about. */
function stepOf({ expression, item, reading }: OnExpression): teaching.DerivationStep {
  const { steps, truncated } = teaching.derive(expression, item, { reading });
  if (truncated) throw unfit("the derivative is too large to work out");
  if (steps.length !== 2) throw unfit(`give one ${reading === "triples" ? "triple" : "letter"} to derive by`);
  return steps[1];
}

/** The lines at which a ∂ is rewritten. Just one rule applies to each, which is not so of simplifications. */
const derivingLines = (exercise: OnExpression) =>
  stepOf(exercise).lines.filter(({ law }) => law?.startsWith("∂"));

function lineOf(exercise: OnExpression): teaching.Line {
  const lines = derivingLines(exercise);
  return lines[(exercise.line ?? 0) % lines.length];
}

/** The right rule and some others, in an order that depends on the exercise alone. */
function choicesFor(exercise: OnExpression): string[] {
  const { law } = lineOf(exercise);
  const sample = derivingLines({ ...exercise, expression: SAMPLERS[exercise.reading], item: "a" });
  const others = [...new Set([...derivingLines(exercise), ...sample].map((line) => line.law!))].filter(
    // The rule for a range is true of a star too.
    (other) => other !== law && !other.includes("{m,n}"),
  );
  const place = (exercise.expression.length + (exercise.line ?? 0)) % CHOICES;
  return others.slice(0, CHOICES - 1).toSpliced(place, 0, law!);
}

function freeing<Resource extends { free(): void }, T>(
  resource: Resource,
  work: (resource: Resource) => T,
): T {
  try {
    return work(resource);
  } finally {
    resource.free();
  }
}

/** An exercise's schema. Its first shape is the one that is asked about, and `:n` the node. */
class Model {
  readonly schema: Schema;
  readonly prefixes: Record<string, string>;
  readonly node: string;
  readonly names: Names;

  constructor({ schema }: OnSchema) {
    this.schema = Schema.parse(schema, { prefixes: PREFIXES });
    this.prefixes = { ...PREFIXES, ...this.schema.outline().prefixes };
    this.node = `${this.prefixes[""]}n`;
    this.names = new Names({ prefixes: this.prefixes });
  }

  get shape(): string {
    if (this.schema.shapes.length === 0) throw unfit("the schema has no shape");
    return this.schema.shapes[0];
  }

  get name(): string {
    return this.names.shape(this.shape);
  }

  /** Why the node does not have the shape in some Turtle, if it does not. */
  failure(turtle: string, schema = this.schema): string | undefined {
    return freeing(
      Graph.parse(turtle, { prefixes: this.prefixes, format: "turtle" }),
      (graph) => schema.validate(graph, [{ node: this.node, shape: this.shape }]).results[0].reason,
    );
  }

  /** The exercise's graphs, as the schema sorts them. */
  sorted({ graphs, most = Infinity }: ShapeExercise) {
    const accepted = graphs.filter((graph) => !this.failure(graph));
    const rejected = graphs.filter((graph) => !accepted.includes(graph));
    if (accepted.length === 0 || rejected.length === 0)
      throw unfit("the shape must accept :n in at least one of the graphs, and reject it in another");
    return { accepted: accepted.slice(0, most), rejected: rejected.slice(0, most) };
  }

  free(): void {
    this.names.free();
    this.schema.free();
  }
}

/** What the student is shown. It fails for an exercise that cannot be set. */
export function pose(_: Session, exercise: Exercise): Posed {
  switch (exercise.kind) {
    case "nullable": {
      const [{ result }] = teaching.derive(exercise.expression, "", { reading: exercise.reading }).steps;
      return { line: result, choices: ["Yes", "No"] };
    }
    case "rule":
      return {
        line: { symbols: lineOf(exercise).symbols },
        item: stepOf(exercise).item,
        choices: choicesFor(exercise),
      };
    case "derivative": {
      const { item, lines } = stepOf(exercise);
      return { line: { symbols: lines[0].symbols.map((symbol) => ({ ...symbol, marked: false })) }, item };
    }
    case "data":
      return freeing(new Model(exercise), (model) => ({ shape: model.name }));
    case "shape":
      return freeing(new Model(exercise), (model) => ({ shape: model.name, ...model.sorted(exercise) }));
  }
}

function markNullable({ expression, reading }: OnExpression, answer: string): Mark {
  const { difference, upTo } = teaching.judge(expression, "", "∅", { reading });
  const isNullable = difference?.length === 0;
  const least = difference
    ? `the least that it matches is ${shown(difference, reading)}`
    : `it matches nothing${upTo === undefined ? " at all" : ` of size ${upTo} or less`}`;
  return {
    isRight: isNullable === (answer === "Yes"),
    message: isNullable
      ? `It is nullable: it matches ${shown([], reading)}.`
      : `It is not nullable: ${least}.`,
  };
}

function markRule(exercise: OnExpression, answer: string): Mark {
  const isRight = answer === lineOf(exercise).law;
  const hint =
    "Find the outermost operator under the marked `∂`, and if the rule has a condition, check that too.";
  return { isRight, message: isRight ? "" : hint };
}

function markDerivative(exercise: OnExpression, answer: string): Mark {
  const { expression, item, reading } = exercise;
  const judgement = teaching.judge(expression, item, answer, { reading });
  const { difference, matchesTooMuch, upTo } = judgement;
  const [yours, inputs] = [`\`${textOf(judgement.answer)}\``, reading === "word" ? "words" : "bags"];
  if (!difference) {
    const reach = upTo === undefined ? "" : `, checked up to size ${upTo}`;
    return { isRight: true, message: `${yours} matches the same ${inputs} as the derivative${reach}.` };
  }
  const [rest, whole] = [difference, [stepOf(exercise).item, ...difference]].map((items) =>
    shown(items, reading),
  );
  const message = matchesTooMuch
    ? `${yours} matches ${rest}. The derivative does not, because the expression does not match ${whole}.`
    : `${yours} does not match ${rest}. The derivative does, because the expression matches ${whole}.`;
  return { isRight: false, message };
}

function markShape(exercise: ShapeExercise, model: Model, schema: Schema): Mark {
  if (!schema.shapes.includes(model.shape)) throw unfit(`the shape must be called ${model.name}`);
  const { accepted, rejected } = model.sorted(exercise);
  for (const graph of accepted) {
    const failure = model.failure(graph, schema);
    if (failure)
      return { isRight: false, message: "Your shape should accept this graph, but", reason: failure, graph };
  }
  const graph = rejected.find((graph) => !model.failure(graph, schema));
  if (graph !== undefined)
    return { isRight: false, message: "Your shape should reject this graph, but accepts it.", graph };
  return { isRight: true, message: "Your shape tells them apart." };
}

export function mark(_: Session, { exercise, answer }: { exercise: Exercise; answer: string }): Mark {
  switch (exercise.kind) {
    case "nullable":
      return markNullable(exercise, answer);
    case "rule":
      return markRule(exercise, answer);
    case "derivative":
      return markDerivative(exercise, answer);
    case "data": {
      const failure = freeing(new Model(exercise), (model) => model.failure(answer));
      return { isRight: !failure, message: failure ? "" : "`:n` conforms.", reason: failure };
    }
    case "shape":
      return freeing(new Model(exercise), (model) =>
        freeing(Schema.parse(answer, { prefixes: model.prefixes, format: "shexc" }), (schema) =>
          markShape(exercise, model, schema),
        ),
      );
  }
}

/** One right answer to an exercise that is answered by typing, if one can be found. */
export function solution(_: Session, exercise: Exercise): string | undefined {
  if (exercise.kind === "shape") return exercise.schema;
  if (exercise.kind !== "data") return textOf(stepOf(exercise).result);
  return freeing(new Model(exercise), ({ schema, node, shape, names }) => {
    const [repair] = freeing(Graph.parse(""), (nothing) => schema.repairs(nothing, node, shape));
    return repair?.add.map((triple) => `${names.triple(triple)} .`).join("\n");
  });
}
