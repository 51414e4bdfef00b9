// Seeded schemas, in ShExJ, and graphs on the same few terms.
import { EX, XSD } from "../package/support.js";
import { seeded } from "../package/random.js";

export const NODES = ["a", "b", "c", "d"].map((name) => EX + name);
const LABELS = ["S", "T", "U", "V"].map((name) => EX + name);
const PREDICATES = ["p", "p", "q", "r"].map((name) => EX + name);
const LITERALS = [
  ...["1", "2", "02", "-3", "2.5", "0.050", "100", "1e0", "true", "9007199254740993"],
  ...['"x"', '"xy"', '"X"', '""', '"😀"', '"x"@en', '"y"@en-GB', '"y"@eng'],
  ...[
    ["x", "integer"],
    ["300", "byte"],
    ["NaN", "double"],
    ["2023-02-30T00:00:00", "dateTime"],
    ["2024-02-29", "date"],
    ["x", "date"],
  ].map(([value, type]) => `"${value}"^^<${XSD}${type}>`),
];
const KINDS = ["iri", "literal", "nonliteral", "bnode"].map((nodeKind) => ({ nodeKind }));
const SIMPLE = [
  ...KINDS,
  { values: [NODES[0]] },
  { values: NODES.slice(0, 2) },
  { mininclusive: 2 },
  { datatype: `${XSD}integer` },
];
const FACETS = [
  ...["integer", "decimal", "double", "byte", "string", "boolean", "dateTime", "date"].map((name) => ({
    datatype: XSD + name,
  })),
  ...["mininclusive", "minexclusive", "maxinclusive", "maxexclusive"].flatMap((facet) =>
    [1, 2.5, 2 ** 53].map((bound) => ({ [facet]: bound })),
  ),
  ...["length", "minlength", "maxlength", "totaldigits", "fractiondigits"].flatMap((facet) =>
    [1, 2].map((bound) => ({ [facet]: bound })),
  ),
  ...["^x", "^.$", "y$", "^[0-9]+$"].flatMap((pattern) => [{ pattern }, { pattern, flags: "i" }]),
  ...[
    { value: "2", type: `${XSD}integer` },
    { value: "y", language: "en-gb" },
    { type: "Language", languageTag: "en" },
    { type: "LanguageStem", stem: "en" },
    { type: "LanguageStem", stem: "" },
    { type: "LanguageStemRange", stem: "en", exclusions: ["en-gb"] },
    { type: "LiteralStem", stem: "x" },
    { type: "LiteralStem", stem: "2" },
    { type: "LiteralStemRange", stem: { type: "Wildcard" }, exclusions: ["x"] },
    { type: "IriStemRange", stem: EX, exclusions: [NODES[0]] },
    { type: "IriStemRange", stem: { type: "Wildcard" }, exclusions: [NODES[0]] },
  ].map((value) => ({ values: [value] })),
];
const COUNTS = [
  [1, 1],
  [1, 1],
  [0, 1],
  [0, 1],
  [0, -1],
  [0, -1],
  [0, -1],
  [1, -1],
  [0, 0],
  [2, 2],
  [1, 2],
];

export function generate(seed) {
  const { below, pick, several } = seeded(seed);
  if (seed % 5 === 0) {
    // A fifth of the cases put node constraints straight to literals.
    const shapeExpr = () => ({
      type: "Shape",
      expression: {
        type: "TripleConstraint",
        predicate: PREDICATES[0],
        valueExpr: { type: "NodeConstraint", ...pick(FACETS) },
      },
    });
    return {
      schema: {
        type: "Schema",
        shapes: LABELS.map((id) => ({ type: "ShapeDecl", id, shapeExpr: shapeExpr() })),
      },
      triples: NODES.map((node) => `<${node}> <${PREDICATES[0]}> ${pick(LITERALS)} .`),
    };
  }

  // Each case has only some of the features, so that no one difference hides the others.
  const sometimes = (odds) => (below(2) ? () => false : () => below(odds) === 0);
  const [isInverse, isExtra, isClosed, isNot, isHeir, isFacet] = [4, 3, 3, 2, 1, 2].map(sometimes);
  const hasFacets = several(4, isFacet).includes(true);

  const counted = (expression, [min, max] = pick(COUNTS)) =>
    min === 1 && max === 1 ? expression : { ...expression, min, max };
  const constraint = () => ({ type: "NodeConstraint", ...pick(hasFacets && below(4) ? FACETS : SIMPLE) });

  function tripleExpr(depth) {
    if (depth > 0 && below(2)) {
      const group = {
        type: pick(["EachOf", "EachOf", "OneOf"]),
        expressions: several(2, () => tripleExpr(depth - 1)),
      };
      return below(3) ? group : counted(group);
    }
    return counted({
      type: "TripleConstraint",
      predicate: pick(PREDICATES),
      ...(isInverse() && { inverse: true }),
      ...(below(4) && { valueExpr: shapeExpr(depth - 1) }),
    });
  }

  const shape = (depth) => ({
    type: "Shape",
    ...(below(10) && { expression: tripleExpr(depth) }),
    ...(isExtra() && { extra: [pick(PREDICATES)] }),
    ...(isClosed() && { closed: true }),
  });

  function shapeExpr(depth) {
    const leaves = [constraint, constraint, () => pick(LABELS)];
    if (depth < 0) return pick(leaves)();
    if (isNot()) return { type: "ShapeNot", shapeExpr: shapeExpr(depth - 1) };
    const junction = () => ({
      type: pick(["ShapeAnd", "ShapeOr"]),
      shapeExprs: several(2, () => shapeExpr(depth - 1)),
    });
    return pick([...leaves, junction, () => shape(depth)])();
  }

  const parents = [];
  const shapes = LABELS.map((id) => {
    if (below(5) === 0) return { type: "ShapeDecl", id, shapeExpr: shapeExpr(2) };
    const inherited = parents.filter(() => isHeir() && below(2));
    const main = {
      ...shape(inherited.length > 0 ? 1 : 2),
      ...(inherited.length > 0 && { extends: inherited }),
    };
    parents.push(id);
    return {
      type: "ShapeDecl",
      id,
      shapeExpr: below(6)
        ? main
        : { type: "ShapeAnd", shapeExprs: [main, pick([constraint, () => shape(0)])()] },
      ...(isHeir() && below(8) === 0 && { abstract: true }),
    };
  });

  const object = () => (below(2) ? `<${pick(NODES)}>` : pick(hasFacets ? LITERALS : LITERALS.slice(0, 2)));
  const triples = new Set(
    several(2 + below(9), () => `<${pick(NODES)}> <${pick(PREDICATES)}> ${object()} .`),
  );
  return { schema: { type: "Schema", shapes }, triples: [...triples] };
}
