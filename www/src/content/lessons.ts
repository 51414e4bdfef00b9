// The lessons. Each is a live example, a few paragraphs in which backticks enclose code, and things to try.
import { type Place, type TextField, workOf } from "../state/work";
import type { Example } from "./examples";

export interface Trial {
  text: string;
  /** The edit that "Show me" makes. */
  change?: [field: TextField, from: string, to: string];
  /** Where it then looks. */
  place?: Partial<Place>;
}

export interface Lesson extends Example {
  paragraphs: string[];
  trials: Trial[];
  hasPlot?: boolean;
}

const EX = "http://example.org/";
const PREFIX = `PREFIX : <${EX}>\n`;
const XSD = "PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";

type Written = Omit<Lesson, "work"> & {
  title: string;
  schema: string;
  data: string;
  map: string;
  place?: Partial<Place>;
};

function lesson({ title, schema, data, map, place, ...rest }: Written): Lesson {
  const inputs = {
    schema: `${PREFIX}${schema.includes("xsd:") ? XSD : ""}\n${schema}\n`,
    data: `${PREFIX}\n${data}\n`,
    map,
  };
  return { ...rest, work: workOf(title, inputs, { ...place, lesson: rest.id }) };
}

const deriving = (node: string, shape: string, step = 0): Partial<Place> => ({
  view: "derivatives",
  trail: [{ node: EX + node, shape: EX + shape, step }],
});

export const LESSONS: Lesson[] = [
  lesson({
    id: "first-shape",
    title: "A first shape",
    summary: "Constraints, cardinalities, and the map that says what to check.",
    schema: ":Book {\n  :title  xsd:string ;\n  :pages  xsd:integer ;\n  :author IRI +\n}",
    data: ':atlas :title "Atlas of Tides" ;\n       :pages 320 ;\n       :author :survey .\n\n:knots :title "Knots" ;\n       :pages "48" ;\n       :author :guild .',
    map: ":atlas@:Book, :knots@:Book",
    paragraphs: [
      "A shape describes the triples around one node. Each line of `:Book` is a constraint: a predicate, what its value must be, and how many such triples there may be.",
      "With no sign, a constraint wants exactly one triple. `?` allows none or one, `*` any number, `+` one or more, and `{2,5}` a range.",
      'The shape map pairs nodes with the shapes to check them against. Here `:knots` fails, because `"48"` in quotes is a string.',
    ],
    trials: [
      { text: "Take the quotes off, and `:knots` conforms.", change: ["data", '"48"', "48"] },
      {
        text: "Give `:atlas` a second title. One is all that the shape allows.",
        change: ["data", '"Atlas of Tides"', '"Atlas of Tides", "Tides"'],
      },
      {
        text: "Allow it, with a `+` after `xsd:string`.",
        change: ["schema", "xsd:string ;", "xsd:string + ;"],
      },
    ],
  }),
  lesson({
    id: "nullability",
    title: "Nullability",
    summary: "The one question that is asked when the triples run out.",
    schema: ":Note {\n  :text xsd:string ;\n  :tag  xsd:string *\n}",
    data: ':note :tag "urgent" ;\n      :text "Water the ferns" ;\n      :tag "home" .',
    map: ":note@:Note",
    place: deriving("note", "Note"),
    paragraphs: [
      "The validator takes a node's triples one at a time. After each it rewrites the shape into what is still expected. That remainder is the derivative.",
      "An expression is nullable if it is content with no more triples. `ε`, `E*` and `E?` are nullable, and a bare constraint is not. `E ‖ F` is nullable if both sides are, and `E | F` if either is.",
      "That is the whole algorithm: derive by every triple, then ask whether what is left is nullable.",
    ],
    trials: [
      {
        text: "Step forward until the expression turns nullable. It takes the `:text` triple.",
        place: deriving("note", "Note", 2),
      },
      {
        text: "Misspell `:text`. Nothing goes wrong on the way, but the end is not nullable.",
        change: ["data", ":text", ":txet"],
        place: deriving("note", "Note", 3),
      },
      {
        text: "Make the text optional. Now the shape is nullable from the start.",
        change: ["schema", "xsd:string ;", "xsd:string ? ;"],
        place: deriving("note", "Note"),
      },
    ],
  }),
  lesson({
    id: "interleave",
    title: "The derivative of ‖",
    summary: "How one rule makes the order of triples irrelevant.",
    schema: ":Point {\n  :x xsd:integer ;\n  :y xsd:integer\n}",
    data: ":p :y 4 ;\n   :x 3 .",
    map: ":p@:Point",
    place: deriving("p", "Point", 1),
    paragraphs: [
      "The `;` of a shape is written `‖` here. It means both sides, with their triples mixed in any order, for a graph has no order.",
      "A triple may belong to either side, so the derivative keeps both possibilities: `∂(E ‖ F) = ∂(E) ‖ F | E ‖ ∂(F)`.",
      "Usually one side has no use for the triple, and its derivative is `∅`. That alternative is simplified away, and the expression shrinks.",
    ],
    trials: [
      {
        text: "Take `:x` first, with the arrows beside the triples. The way differs and the end is the same.",
        place: { trail: [{ node: `${EX}p`, shape: `${EX}Point`, step: 1, order: [":p :x 3"] }] },
      },
      {
        text: "Add a second `:x`. No side is left to take it, and the derivative is `∅`.",
        change: ["data", ":x 3", ":x 3, 5"],
        place: deriving("p", "Point", 3),
      },
    ],
  }),
  lesson({
    id: "growth",
    title: "A derivative that grows",
    summary: "An expression that remembers what it is owed.",
    schema: ":Ledger {\n  ( :lent IRI ; :returned IRI ) *\n}",
    data: ":ledger :lent :atlas, :knots, :reel ;\n        :returned :atlas, :knots, :reel .",
    map: ":ledger@:Ledger",
    place: deriving("ledger", "Ledger", 1),
    paragraphs: [
      "This shape wants as many `:returned` triples as `:lent` ones. The rule for a star is `∂(E*) = ∂(E) ‖ E*`: begin one round, and keep the star for more.",
      "Each `:lent` begins a round that still lacks its `:returned`, so the derivative grows. It has to, because the expression is the matcher's only memory.",
      "Equal parts are merged and counted, so that three debts are written `{3}`. A `:returned` may pay a debt or begin a round of its own, and so the derivative also gains alternatives.",
    ],
    trials: [
      {
        text: "Step to the third triple, and read the debt.",
        place: deriving("ledger", "Ledger", 3),
      },
      {
        text: "Step to the end. One alternative has paid everything, and one that is nullable is enough.",
        place: deriving("ledger", "Ledger", 6),
      },
      {
        text: "Lend one thing more. Now every alternative ends owing something.",
        change: ["data", ":lent :atlas", ":lent :globe, :atlas"],
        place: deriving("ledger", "Ledger", 7),
      },
    ],
  }),
  lesson({
    id: "backtracking",
    title: "Why backtracking explodes",
    summary: "Both matchers on the same input, with a plot of their steps.",
    schema: ":Post {\n  :tag   xsd:integer * ;\n  :title xsd:string\n}",
    data: ":post :tag 1, 2, 3, 4, 5, 6, 7, 8 .",
    map: ":post@:Post",
    place: deriving("post", "Post"),
    hasPlot: true,
    paragraphs: [
      "The obvious way to match `E ‖ F` is to split the triples in two, try each side on its part, and try another split if that fails. A set of n triples has 2ⁿ splits.",
      "This post has no title, so no split works, and backtracking must try them all to find that out. Derivatives take one step for each triple. On the plot's scale, a straight climb is exponential.",
    ],
    trials: [
      {
        text: "Add two tags, and see what that does to each count.",
        change: ["data", "7, 8", "7, 8, 9, 10"],
      },
      {
        text: "Add ten more. Backtracking is stopped at 100,000 steps.",
        change: ["data", "9, 10", "9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 19, 20"],
      },
    ],
  }),
  lesson({
    id: "recursion",
    title: "Recursion and the fixed point",
    summary: "What a cycle of references means.",
    schema: ":Station {\n  :name xsd:string ;\n  :next @:Station\n}",
    data: ':north :name "North" ; :next :east .\n:east  :name "East" ;  :next :south .\n:south :name "South" ; :next :north .',
    map: "{FOCUS :next _}@:Station",
    place: { view: "graph" },
    paragraphs: [
      "`:north` is a station if `:east` is, which is if `:south` is, which is if `:north` is. Following references would never end.",
      "So the validator assumes that every node has the shape, and checks each under that assumption. When one fails, it is struck out and those that leaned on it are checked again.",
      "What stands when nothing more falls is the greatest fixed point: the largest typing that agrees with itself. A verdict is final only then.",
    ],
    trials: [
      {
        text: "Spoil one name. The whole ring falls, and each failure leads to the same cause.",
        change: ["data", '"South"', "7"],
      },
      {
        text: "Open the derivation of `:north`, and step into its reference.",
        place: deriving("north", "Station", 2),
      },
      {
        text: "Point `:east` back at `:north`. Those two now hold each other up.",
        change: ["data", '"East" ;  :next :south', '"East" ;  :next :north'],
        place: { view: "graph" },
      },
    ],
  }),
  lesson({
    id: "closed",
    title: "Open, CLOSED and EXTRA",
    summary: "What becomes of the triples that a shape does not ask for.",
    schema: ":Fern {\n  a [:Plant] ;\n  :height xsd:integer\n}",
    data: ':plain  a :Plant ; :height 30 .\n:potted a :Plant ; :height 25 ; :pot "clay" .\n:gift   a :Plant, :Present ; :height 20 .',
    map: "{FOCUS :height _}@:Fern",
    paragraphs: [
      "A shape is open: it ignores predicates that it does not mention. `:potted` conforms, whatever its `:pot`.",
      "Once a predicate is mentioned, though, all its triples must match. `:gift` fails on its second type, which surprises most people once.",
      "`EXTRA p` excuses triples of `p` that match no constraint. `CLOSED` goes the other way, and forbids the predicates that are not mentioned. The papers on derivatives read every shape so.",
    ],
    trials: [
      {
        text: "Write `EXTRA a` before the brace, and `:gift` conforms.",
        change: ["schema", " {", " EXTRA a {"],
      },
      { text: "Add `CLOSED`. Now it is `:potted` that fails.", change: ["schema", ":Fern", ":Fern CLOSED"] },
    ],
  }),
  lesson({
    id: "types",
    title: "One type or many",
    summary: "Why a node may have several shapes, and what it costs to allow just one.",
    schema:
      ":Course {\n  :teacher @:Teacher ;\n  :student @:Student +\n}\n:Teacher { :teaches LITERAL }\n:Student { :studies LITERAL }",
    data: ':algebra :teacher :tutor ; :student :novice .\n:logic   :teacher :dean ;  :student :tutor .\n\n:dean   :teaches "logic" .\n:tutor  :teaches "algebra" ; :studies "logic" .\n:novice :studies "algebra" .',
    map: "",
    place: { view: "typing", trail: [{ node: `${EX}tutor`, shape: `${EX}Teacher` }] },
    paragraphs: [
      "With no shape map, every node is tried against every shape. A shape is a description, not a class, so a node has all that fit: `:tutor` is a teacher and a student.",
      "One could instead demand exactly one shape for each node, with references held to that choice. Then each choice limits the others, as in colouring a map, and finding a typing is NP-complete even for the simplest shapes.",
      "ShEx allows many. There is then one largest typing, and striking out finds it without a search.",
    ],
    trials: [
      {
        text: "Switch to one shape each. The two courses want different things of `:tutor`, and there is no typing.",
        place: { view: "typing", singleType: true },
      },
      {
        text: "Let `:novice` take logic instead. Now one shape each is enough.",
        change: ["data", ":dean ;  :student :tutor", ":dean ;  :student :novice"],
      },
    ],
  }),
];
