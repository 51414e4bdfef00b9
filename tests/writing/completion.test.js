// Completion in schemas, data and shape maps.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, LanguageService, checkSchema } from "dshex";
import { seeded } from "../package/random.js";
import { NEEDS_DATA, readData } from "../package/support.js";
import { HEAD, at, edited, unmarked } from "./support.js";

const graph = Graph.parse(`${HEAD}:ann a :Pilot ; :licence 12 .`);
const textsOf = (completions) => completions?.items.map(({ text }) => text) ?? [];

test("what is offered fits the place", () => {
  for (const [marked, offered, withheld] of [
    [":S { §", ":licence a foaf:name :old", "xsd:string @:T CLOSED"],
    [":S { :p . ;\n  ( ^fo§ ) }", "foaf:knows", "IRI"],
    [":S { :p IRI\n  §\n}", ":licence", "MINLENGTH"],
    [":S { :p § }", "xsd:string @:S @:T IRI", ":licence MININCLUSIVE PREFIX"],
    [":S { :p @§", ":S :T", "@:T xsd:string IRI"],
    [":S { :p IRI OR § ; :q . }", "xsd:date @:T", "foaf:name"],
    [":S { :p xsd:integer § }", "MININCLUSIVE TOTALDIGITS OR", "MINLENGTH xsd:string"],
    [":S { :p xsd:integer MININCLUSIVE 0 M§ }", "MAXINCLUSIVE", "MININCLUSIVE"],
    [":S { :p xsd:string § }", "MAXLENGTH", "MININCLUSIVE"],
    [":S { :p LITERAL § }", "MAXLENGTH MININCLUSIVE", "IRI"],
    [":S { :p @:T § }", "AND OR", "MAXLENGTH MININCLUSIVE"],
    [":S { a [§] }", ":Pilot foaf:Person", ":licence IRI"],
    [":S { :p ['1'^^§] }", "xsd:integer", "@:T"],
    [":S { $:l :p . ; &§ }", ":l", ":T"],
    [":S { :p . // § }", "rdfs:comment", ":licence"],
    [":S §", "CLOSED EXTERNAL @:T", ":licence"],
    [":S EXTRA a §", ":licence CLOSED", "IRI"],
    [":S EXTENDS §", "@:T", "IRI"],
    [":S { :p @:New }\n§", ":New PREFIX start", ":S :T :licence"],
    ["start = §", "@:T", ":licence"],
  ]) {
    const { service, place } = at(`${HEAD}:T { :old . }\n${marked}`);
    const texts = textsOf(service.complete({ ...place, graph }));
    assert.deepEqual(
      offered.split(" ").filter((text) => !texts.includes(text)),
      [],
      marked,
    );
    assert.deepEqual(
      withheld.split(" ").filter((text) => texts.includes(text)),
      [],
      marked,
    );
  }
});

test("nothing is offered in a comment, a string, a pattern or a number's place", () => {
  for (const marked of [
    ":S { # fo§",
    ":S { /* a § */",
    ":S { /*/ § */",
    ":S { /* a /* b *§/",
    ":S { /* a */ # b */ §",
    ":S { # a\n/* # b\n§ */",
    ":S { /* never closed\n§",
    ":S { :p . %:e{ § %} }",
    ':S { :p ["fo§"] }',
    ":S /a§/",
    ":S LENGTH §",
    ":S { :p . {1,§",
  ]) {
    const { service, place } = at(HEAD + marked);
    assert.deepEqual(textsOf(service.complete(place)), [], marked);
  }
});

test("what only looks like the start of a comment changes no offer", () => {
  const offersAt = (marked) => {
    const { service, place } = at(HEAD + marked);
    return textsOf(service.complete(place));
  };
  const plain = offersAt(":S { :p . ; § }");
  assert.ok(plain.includes("foaf:name"));
  for (const before of [
    ":p . ; # see docs/*.md\n",
    ":p . ; # see docs/*.md\r",
    ":p . ; /* issue #7 */",
    ":p . ; /* a\n# b */",
    ":p . ; /* a /*/",
    ":p . ; /* a *//* b */",
    `:p ["#" '/*' """\n# /*"""] ;`,
    ":p [<x:/*#a> :a\\#b] ;",
    ":p /#a\\/*/ ;",
    ":p . %:e{ # /* %} ;",
  ])
    assert.deepEqual(offersAt(`:S { ${before} § }`), plain, before);
});

test("what the data has comes first", () => {
  const { service, place } = at(`${HEAD}:S { :licence § }`);
  assert.deepEqual(service.complete({ ...place, graph }).items[0], {
    text: "xsd:integer",
    kind: "datatype",
    detail: "in the data",
  });
});

/** `text` with the completion `choice` made. */
function chosen(text, { range, items }, choice) {
  const { declaration } = items.find((item) => item.text === choice);
  return edited(text, [declaration ?? [], { range, text: choice }].flat());
}

test("choosing a name declares its prefix", () => {
  const [foaf, xsd] = HEAD.split("\n").slice(1);
  for (const [marked, choice, expected] of [
    ["<S> { na§ . }", "foaf:name", `${foaf}\n<S> { foaf:name . }`],
    [
      "PREFIX : <x:> # own\r\n:S { :p xsd:s§ }",
      "xsd:string",
      `PREFIX : <x:> # own\r\n${xsd}\r\n:S { :p xsd:string }`,
    ],
    [
      "PREFIX f: <http://xmlns.com/foaf/0.1/> <S> { §. }",
      "f:name",
      "PREFIX f: <http://xmlns.com/foaf/0.1/> <S> { f:name. }",
    ],
    [
      "PREFIX foaf: <x:> <S> { § . }",
      "<http://xmlns.com/foaf/0.1/name>",
      "PREFIX foaf: <x:> <S> { <http://xmlns.com/foaf/0.1/name> . }",
    ],
    ["PREFIX xs§", xsd.slice(7), xsd],
  ]) {
    const { text, service, place } = at(marked);
    const completed = chosen(text, service.complete(place), choice);
    assert.deepEqual([completed, checkSchema(completed)], [expected, []]);
  }
});

test("what a search has found is spelt, and declared, as any name is", () => {
  const { text, service, place } = at("<S> { wdt:date_of§ . }");
  const namespace = "http://www.wikidata.org/prop/direct/";
  assert.deepEqual(service.complete(place).search, { kind: "predicate", words: "date of", namespace });
  const completions = service.complete(place, [{ iri: `${namespace}P569`, label: "date of birth" }]);
  assert.deepEqual(
    completions.items.map(({ detail }) => detail),
    ["date of birth"],
  );
  assert.equal(chosen(text, completions, "wdt:P569"), `PREFIX wdt: <${namespace}>\n<S> { wdt:P569 . }`);
});

const PEOPLE = `${HEAD}:Named { foaf:name xsd:string }
:Person EXTENDS @:Named { a [:Human] ? ; foaf:age . ? ; foaf:knows @:Person * ; :home @:Home ; :mood [:glad :sad] ? }
:Home { :city . ; ( :street . | :box . ) }`;

function inData(schema, marked, map) {
  const { text: data, offset } = unmarked(marked);
  return { data, completions: new LanguageService(schema).complete({ in: "data", data, offset, map }) };
}

test("in data, the subject's shape says which predicates it still wants, the missing ones first", () => {
  for (const [marked, map, expected] of [
    [":a §", ":a@:Person", ":home foaf:name a foaf:age foaf:knows :mood"],
    [":a foaf:name 'A' ; foaf:knows :b ; § .\n:a foaf:age 3 .", ":a@:Person", ":home a foaf:knows :mood"],
    [":a :home [ :city 1 ; § ] .", ":a@:Person", ":street :box"],
    [":a :home :h .\n:h §", "{FOCUS :home _}@:Person", ":city :street :box"],
    [":a a :Human ; :home :h ; §", "", "foaf:name foaf:age foaf:knows :mood"],
    [":h :box 1 ; §", "", ":city :street"],
  ]) {
    assert.equal(textsOf(inData(PEOPLE, HEAD + marked, map).completions).join(" "), expected, marked);
  }
  const { items } = inData(PEOPLE, `${HEAD}:a §`, ":a@:Person").completions;
  assert.deepEqual(
    [items[1].detail, items[4].detail],
    ["missing: exactly one, a string", "any number, each a node that matches :Person"],
  );
  assert.deepEqual(textsOf(inData(PEOPLE, `${HEAD}:a :mood §`, ":a@:Person").completions).slice(0, 2), [
    ":glad",
    ":sad",
  ]);
});

test("in data, a prefix is declared as the others are", () => {
  const { data, completions } = inData(PEOPLE, "@prefix : <http://example.org/> .\n:a na§ 1 .", ":a@:Named");
  assert.equal(
    chosen(data, completions, "foaf:name"),
    "@prefix : <http://example.org/> .\n@prefix foaf: <http://xmlns.com/foaf/0.1/> .\n:a foaf:name 1 .",
  );
});

test("a shape map is offered nodes, predicates and shapes", () => {
  const service = new LanguageService(PEOPLE);
  for (const [marked, first] of [
    ["§", ":ann"],
    [":ann@§", ":Named"],
    ["{§", "FOCUS"],
    ["{FOCUS §", "a"],
    ["{FOCUS a §", ":Pilot"],
  ]) {
    const { text: map, offset } = unmarked(marked);
    assert.equal(textsOf(service.complete({ in: "map", map, offset, graph }))[0], first, marked);
  }
});

test("a FHIR resource is offered the elements of its type", NEEDS_DATA, () => {
  const marked =
    "PREFIX fhir: <http://hl7.org/fhir/>\n<p> a fhir:Patient ; fhir:nodeRole fhir:treeRoot ; fhir:gender [] ; §";
  const texts = textsOf(
    inData(readData("fhir/fhir.shex"), marked, "{FOCUS fhir:nodeRole fhir:treeRoot}@START").completions,
  );
  assert.deepEqual(
    ["fhir:birthDate", "fhir:id", "fhir:gender", "fhir:status"].map((text) => texts.includes(text)),
    [true, true, false, false],
  );
});

test("every question has an answer at every place of a text that is cut and shuffled", () => {
  const random = seeded(Number(process.env.DSHEX_SEED ?? 1));
  const whole = `\uFEFFBASE <x:>\r\n${PEOPLE}\n/* é */ start = @_:b $<l> &<l> %:e{ %} "😀"@en^^ /a/ // :n 1 # c\n@prefix a: <\\u0041> .`;
  const piece = () => whole.substr(random.below(whole.length), 1 + random.below(60));
  const rounds = Number(process.env.DSHEX_CASES ?? 150);
  let checked = 0;
  for (let round = 0; round < rounds; round++) {
    const text = random.pick(["", HEAD, PEOPLE]) + random.several(1 + random.below(5), piece).join("");
    const service = new LanguageService(text);
    const ranges = [...service.problems(), ...service.symbols(), ...service.folds()].map(
      ({ range }) => range,
    );
    for (const offset of random.several(
      12,
      () => text.length + 1 - random.below(Math.min(text.length, 200) + 2),
    )) {
      const place = {
        offset,
        in: random.pick(["schema", "schema", "data", "map"]),
        data: text,
        map: text,
        graph,
      };
      ranges.push(service.hover(place)?.range, service.complete(place)?.range, service.definition(place));
      ranges.push(...service.references(place), service.renamable(place));
    }
    for (const { start, end } of ranges.filter(Boolean))
      assert.ok(start.offset <= end.offset && end.offset <= text.length, text);
    checked += ranges.filter(Boolean).length;
    service.free();
  }
  assert.ok(checked > rounds);
});
