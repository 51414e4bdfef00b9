// Seeded schemas without recursion, and small graphs on the same few terms.
import { seeded } from "./random.js";

const PREFIXES = "PREFIX : <http://example.org/> PREFIX xsd: <http://www.w3.org/2001/XMLSchema#>\n";
const NODES = [":a", ":b", ":c", ":d", ":e", ":f", ":g", ":h", "_:i"];
const LITERALS = ["1", "2", "2.5", '"x"', '"xy"', '"x"@en', '"y"@en-gb', "true"];
const VALUES = [
  ...[
    ".",
    ".",
    ".",
    "IRI",
    "LITERAL",
    "NONLITERAL",
    "BNODE",
    "xsd:integer",
    "xsd:string",
    "[:a]",
    "[:a :b 1]",
  ],
  ...[
    "[@en~]",
    "[. - :a]",
    '["x"~ - "xy"]',
    "MININCLUSIVE 2",
    "LITERAL MAXLENGTH 1",
    "LITERAL /^x/",
    "TOTALDIGITS 1",
  ],
];
const CARDINALITIES = ["", "", "", "?", "?", "*", "*", "+", "{2}", "{0}", "{0,2}", "{1,3}", "{2,}"];

/** One constraint in `inverseOdds` is inverse, and one triple in `loopOdds` is made a loop. */
export function randomCase(seed, { inverseOdds = 8, loopOdds } = {}) {
  const { below, pick, several } = seeded(seed);
  const predicate = () => pick([":p", ":p", ":q", ":r"]);

  // `level` is the number of the shape being written, which may refer only to those before it.
  function expression(level, depth) {
    const operand = () => `(${expression(level, depth - 1)})`;
    const forms = [
      () => shape(level, depth - 1),
      () => `NOT ${operand()}`,
      () => `${operand()} ${pick(["AND", "OR"])} ${operand()}`,
    ];
    if (depth > 0 && below(3) === 0) return pick(forms)();
    return level > 0 && below(5) === 0 ? `@:S${below(level)}` : pick(VALUES);
  }
  function triples(level, depth) {
    const body =
      depth > 0 && below(5) < 3
        ? `(${several(2 + below(2), () => triples(level, depth - 1)).join(pick([" ; ", " | "]))})`
        : `${below(inverseOdds) === 0 ? "^" : ""}${predicate()} ${expression(level, 1)}`;
    return `${body} ${pick(CARDINALITIES)}`;
  }
  function shape(level, depth) {
    return `${below(5) === 0 ? "CLOSED " : ""}${below(3) === 0 ? `EXTRA ${predicate()} ` : ""}{ ${triples(level, depth)} }`;
  }

  const declarations = [
    `:S0 ${shape(0, 1)}`,
    `:S1 ${shape(1, 2)}`,
    `:S2 ${pick(["", "", "EXTENDS @:S1 "])}${shape(1, 1)}`,
  ];
  const object = (node) => (loopOdds && below(loopOdds) === 0 ? node : pick(pick([NODES, LITERALS])));
  const arcs = NODES.flatMap((node) =>
    several(1 + below(4), () => `${node} ${predicate()} ${object(node)} .`),
  );
  return {
    schema: PREFIXES + declarations.join("\n"),
    data: PREFIXES + arcs.join("\n"),
    shapes: ["S0", "S1", "S2"],
  };
}
