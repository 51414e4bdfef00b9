// The lessons that assume nothing: RDF, derivatives of words, and a first shape.
import type { Notepad, Place } from "../../work/work";
import { EX, type Lesson, PAPER, type Seen, conforms, exercise, fails, lesson, valuesOf } from "./lesson";

const noting = (items: string, reading: Notepad["reading"]): Partial<Place> => ({
  view: "derivatives",
  figure: "notepad",
  notepad: { expression: "a b* c", items, reading },
});

const isAbout = ({ triples }: Seen, name: string) => triples.some(({ short }) => short[0] === name);

export const BEGINNINGS: Lesson[] = [
  lesson({
    id: "triples",
    title: "Triples, IRIs and prefixes",
    summary: "All the RDF that the other lessons need.",
    schema: "# Shapes come later. This one asks nothing.\n:Thing { }",
    data: ':atlas :title "Atlas of Tides" .\n:atlas :author :ada .\n\n:ada :name "Ada" ;\n     :born 1971 .',
    map: "{FOCUS :title _}@:Thing",
    place: { view: "graph" },
    aside: "triples",
    paragraphs: [
      "RDF states facts as triples: a subject, a predicate and an object. `:atlas :author :ada` says that the atlas has the author Ada. Draw each triple as an arrow from its subject to its object, and together they make a graph.",
      'Things and predicates are named by IRIs, which look like web addresses so that no two people pick the same name by chance. An object may also be a literal: a plain value, such as `"Ada"` or `1971`.',
      "IRIs are long, so a `PREFIX` line gives their common beginning a short name. Here `:ada` is short for `<http://example.org/ada>`.",
      "The Data editor holds the graph in a notation called Turtle. A `.` ends a triple. A `;` goes on with the same subject, and a `,` with the same subject and predicate.",
    ],
    source: `${PAPER}, section 2.`,
    trials: [
      {
        id: "pages",
        text: "Say that the atlas has 320 `:pages`, or any number that you like.",
        holds: (seen) => valuesOf(seen, ":atlas", ":pages").length > 0,
        change: ["data", ":author :ada .", ":author :ada .\n:atlas :pages 320 ."],
      },
      {
        id: "author",
        text: "Give the atlas a second `:author`, and give that one a `:name`. The graph gains a node.",
        holds: (seen) =>
          valuesOf(seen, ":atlas", ":author").filter((author) => isAbout(seen, author)).length > 1,
        change: ["data", ":author :ada .", ':author :ada, :ben .\n:ben :name "Ben" .'],
      },
      {
        id: "prefix",
        text: "Change the address in the data's `PREFIX` line. The short names stay, but spelt out below, each is now another IRI.",
        holds: ({ triples }) =>
          triples.some(
            ({ short, full }) => short[0][0] === ":" && !/^<[^/#]*>$/.test(full[0].replace(EX, "")),
          ),
        change: ["data", EX, "http://example.com/library/"],
        showsInLesson: true,
      },
    ],
    exercises: [
      {
        kind: "data",
        schema: ":S {\n  :title xsd:string ;\n  :author IRI\n}",
        task: "Say in Turtle that :n has a :title, which is a text in quotes, and an :author, which is an IRI.",
      },
    ],
  }),
  lesson({
    id: "strings",
    title: "Derivatives of words",
    summary: "Brzozowski's idea, and what changes when order stops mattering.",
    schema: "# a ‖ b* ‖ c, as ShEx writes it.\n:Word {\n  :a . ;\n  :b . * ;\n  :c .\n}",
    data: ":w :c 1 ;\n   :b 1 ;\n   :a 1 .",
    map: ":w@:Word",
    place: noting("abc", "word"),
    paragraphs: [
      "The regular expression `a b* c` matches an `a`, then `b` any number of times, then a `c`. `E | F` matches what either side does. Two more are needed: `ε` matches only the empty word, and `∅` matches nothing at all.",
      "The derivative `∂(E)` by a letter is what is left of `E` once that letter has been read. By `a`, the derivative of `a b* c` is `b* c`. By `b` it is `∅`, for none of its words begins so.",
      "To match a word, derive by each letter in turn. Then ask whether what is left is nullable: whether it matches the empty word.",
      "A node's triples have no order. They are a bag, in which only how many there are of each counts. So “then” gives way to `E ‖ F`, which means both, mixed in any order. Only its rule is new: in a word the first letter must go to the first part, while in a bag either side may take it.",
    ],
    source: `${PAPER}, sections 1 and 4. They trace the idea to Brzozowski (1964).`,
    trials: [
      {
        id: "longer",
        text: "In the notepad, make the word longer so that it still matches. Each `b` leaves `b* c` as it was.",
        holds: ({ notes }) => notes?.reading === "word" && notes.matches && notes.items.length > 3,
        place: noting("abbbc", "word"),
      },
      {
        id: "scramble",
        text: "Put the letters out of order, as in `cba`. The first letter gives `∅`, and nothing comes back from that.",
        holds: ({ notes }) => notes?.reading === "word" && notes.items.length > 2 && notes.items[0] !== "a",
        place: noting("cba", "word"),
      },
      {
        id: "anagram",
        text: "Switch to letters in any order. The expression becomes `a ‖ b* ‖ c`, and the same letters match.",
        holds: ({ notes }) => notes?.reading === "anagram" && notes.matches,
        place: noting("cba", "anagram"),
      },
    ],
    exercises: [
      exercise("nullable", "a* (b | ε)", "", { reading: "word" }),
      exercise("derivative", "(a b)* c", "a", { reading: "word" }),
      exercise("derivative", "a* b", "b", { reading: "word" }),
      exercise("derivative", "a* ‖ b", "b", { reading: "anagram" }),
    ],
  }),
  lesson({
    id: "first-shape",
    title: "A first shape",
    summary: "Constraints, cardinalities, and the map that says what to check.",
    schema: ":Book {\n  :title  xsd:string ;\n  :pages  xsd:integer ;\n  :author IRI +\n}",
    data: ':atlas :title "Atlas of Tides" ;\n       :pages 320 ;\n       :author :survey .\n\n:knots :title "Knots" ;\n       :pages "48" ;\n       :author :guild .',
    map: ":atlas@:Book, :knots@:Book",
    paragraphs: [
      "A shape describes the triples around one node. Each line of `:Book` is a constraint: a predicate, what its value must be, and how many such triples there may be. `xsd:string` asks for a text, `xsd:integer` for a whole number, and `.` for anything.",
      "With no sign, a constraint wants exactly one triple. `?` allows none or one, `*` any number, `+` one or more, and `{2,5}` a range. Between constraints, `;` asks for both and `|` for either.",
      'The shape map pairs nodes with the shapes to check them against. Here `:knots` fails, because `"48"` in quotes is a string.',
    ],
    source: `${PAPER}, section 1, Examples 1 and 2.`,
    trials: [
      {
        id: "number",
        text: "Take the quotes off, and `:knots` conforms.",
        holds: (seen) => conforms(seen, ":knots@:Book"),
        change: ["data", '"48"', "48"],
      },
      {
        id: "second-title",
        text: "Give `:atlas` a second title. One is all that the shape allows.",
        holds: (seen) => valuesOf(seen, ":atlas", ":title").length > 1 && fails(seen, ":atlas@:Book"),
        change: ["data", '"Atlas of Tides"', '"Atlas of Tides", "Tides"'],
      },
      {
        id: "allow",
        text: "Allow it, with a `+` after `xsd:string`.",
        holds: (seen) => valuesOf(seen, ":atlas", ":title").length > 1 && conforms(seen, ":atlas@:Book"),
        change: ["schema", "xsd:string ;", "xsd:string + ;"],
      },
    ],
    exercises: [
      { kind: "data", schema: ":S {\n  :name xsd:string ;\n  :score xsd:integer {2,3}\n}" },
      {
        kind: "shape",
        schema: ":S {\n  :tag . +\n}",
        graphs: [':n :tag "red" .', ':n :tag "red", "ripe" .', ':n :name "Plum" .'],
      },
    ],
  }),
];
