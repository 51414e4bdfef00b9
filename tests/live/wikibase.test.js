// Entity pages, against a stand-in that serves recorded ones.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { Wikibase, queriesInComments, wikibaseSource } from "dshex/sources";
import { NEEDS_DATA, readData } from "../package/support.js";
import { WD, recordedPages, standInFor } from "./servers.js";
import { BASE, errorOf, realValidations, reportFrom, verdictsOf } from "./support.js";

const HEAD = `PREFIX wd: <${WD}> PREFIX wds: <${WD}statement/> PREFIX wdt: <http://www.wikidata.org/prop/direct/>
  PREFIX p: <http://www.wikidata.org/prop/> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>\n`;
const pagesOf = (pages) => Object.fromEntries(Object.entries(pages).map(([id, text]) => [id, HEAD + text]));
const schemaOf = (shexc) => Schema.parse(HEAD + shexc);
const HUMAN = schemaOf("start = @<human> <human> { wdt:P31 [wd:Q5] ; wdt:P22 @<human> * }");
const paths = ({ requests }) => requests.map(({ url }) => url.pathname.replace(/.*\//, "") + url.search);

test("the recorded entities get the verdicts that they get as one graph", NEEDS_DATA, async (t) => {
  const pages = recordedPages();
  const server = await standInFor(t, { pages });
  const cases = realValidations().filter(({ turtle }) => Object.values(pages).includes(turtle));
  const source = wikibaseSource({ site: server.origin, cache: true });
  const all = Graph.merge(Object.values(pages).map((page) => Graph.parse(page)));
  for (const { name, schema, map } of cases)
    assert.deepEqual(
      verdictsOf(await reportFrom(schema, source, map)),
      verdictsOf(schema.validate(all, map)),
      name,
    );
  assert.ok(cases.length >= 14 && server.mostAtOnce <= 3);

  const schema = Schema.parse(readData("real-world/wikidata-rudof/examples/e10.shex"), { base: BASE });
  const { results } = await reportFrom(schema, source, "wd:Q5@START", { labels: true });
  assert.match(results[0].reason, /^wd:Q5 \(human\) has/);
});

test("a page is fetched once, and what it says of a neighbour is not believed", async (t) => {
  const pages = pagesOf({
    Q1: "wd:Q1 wdt:P31 wd:Q5 ; wdt:P22 wd:Q2 ; p:P31 wds:q1-a . wds:q1-a wdt:P1 [] . wd:Q2 rdfs:label 'stub' ; wdt:P31 wd:Q6 .",
    Q2: "wd:Q2 wdt:P31 wd:Q5 .",
  });
  const server = await standInFor(t, { pages });
  const schema = schemaOf("<h> { wdt:P31 [wd:Q5] ; wdt:P22 @<h> * } <s> { ^p:P31 @<h> ; wdt:P1 CLOSED { } }");
  assert.equal(
    (await reportFrom(schema, wikibaseSource({ site: server.origin }), "wds:q1-a@<s>")).conforms,
    true,
  );
  assert.deepEqual(paths(server), ["Q1.ttl?flavor=dump", "Q2.ttl?flavor=dump"]);
});

test("runs that share a cache at the same time fetch a page once", async (t) => {
  const server = await standInFor(t, { pages: pagesOf({ Q1: "wd:Q1 wdt:P31 wd:Q5 ." }) });
  const source = wikibaseSource({ site: server.origin, cache: true });
  await Promise.all([1, 2].map(() => reportFrom(HUMAN, source, "wd:Q1@START")));
  assert.deepEqual(paths(server), ["Q1.ttl?flavor=dump"]);
});

test("what pages cannot give is an error, or comes from the endpoint", async (t) => {
  const server = await standInFor(t, {
    pages: pagesOf({ Q1: "wd:Q1 wdt:P22 wd:Q2 .", Q2: "wd:Q2 wdt:P31 wd:Q5 ." }),
  });
  const schema = schemaOf("start = { ^wdt:P22 [wd:Q1] }");
  const [alone, both] = [{}, { endpoint: server.endpoint }].map((options) =>
    wikibaseSource({ site: server.origin, ...options }),
  );
  for (const [map, code] of [
    ["wd:Q2", "not-on-pages"],
    ["{_ wdt:P22 FOCUS}", "not-on-pages"],
    ["SPARQL 'SELECT ?x { ?x wdt:P31 wd:Q5 }'", "no-endpoint"],
  ]) {
    await errorOf(reportFrom(schema, alone, `${map}@START`), code);
    assert.deepEqual(verdictsOf(await reportFrom(schema, both, `${map}@START`)), [
      `"${WD}Q2" START conformant`,
    ]);
  }
  assert.match(
    (await errorOf(reportFrom(schema, alone, "wd:Q2@START"), "not-on-pages")).message,
    /wd:Q2: entity pages cannot give the incoming arcs/,
  );
});

test("items that are merged, missing, misnamed or cut short", async (t) => {
  const pages = pagesOf({
    Q1: "wd:Q1 <http://www.w3.org/2002/07/owl#sameAs> wd:Q2 .",
    Q2: "wd:Q2 wdt:P31 wd:Q5 ; wdt:P22 wd:Q1, wd:Q404 .",
    Q3: "wd:Q3 wdt:P31 wd:Q5 .",
    Q4: "",
  });
  const fault = ({ url }, response, body) => url.pathname.includes("Q3") && response.end(body.slice(0, -3));
  const source = wikibaseSource({ site: (await standInFor(t, { pages, fault })).origin });
  for (const [node, code, message] of [
    ["wd:Q1", "merged", /wd:Q1: it was merged into wd:Q2/],
    ["wd:Q404", "not-found", /has no entity Q404/],
    ["wd:Q3", "incomplete-answer", /wd:Q3: its page ended early/],
    ["wd:Q4", "not-on-page", /says nothing of it/],
    [
      "<https://www.wikidata.org/wiki/Q2>",
      "not-an-entity",
      /did you mean <http:\/\/www.wikidata.org\/entity\/Q2>/,
    ],
    [`<http://www.wikidata.org/reference/${"a".repeat(40)}>`, "not-on-pages", /on none of those fetched/],
  ]) {
    assert.match((await errorOf(reportFrom(HUMAN, source, `${node}@START`), code)).message, message);
  }
  const { conforms, warnings } = await reportFrom(HUMAN, source, "wd:Q2@START");
  assert.deepEqual([conforms, warnings.map(({ code }) => code).sort()], [false, ["deleted", "merged"]]);
});

test("a schema that would walk the whole site stops by default, and before it is too late", async () => {
  let count = 0;
  const fetch = async (url) => {
    const id = /Q\d+/.exec(url)[0];
    count++;
    return new Response(
      `${HEAD} wd:${id} wdt:P31 wd:Q5 ; wdt:P22 ${[..."0123456789"].map((digit) => `wd:${id}${digit}`)} .`,
    );
  };
  const { message } = await errorOf(
    reportFrom(HUMAN, wikibaseSource({ site: "http://127.0.0.1:1", fetch }), "wd:Q1@START"),
    "max-requests",
  );
  assert.match(
    message,
    /more than 500 requests[^]*from wd:Q1 by following `wdt:P22 @<human> ?\*` of <human> 3 times/,
  );
  assert.equal(count, 111);
});

test("a site gets 200 requests in a minute, and 5 s of rest after a 429", async (t) => {
  t.mock.timers.enable({ apis: ["setTimeout", "Date"] });
  const times = [];
  const fetch = async () => new Response("{}", { status: times.push(Date.now()) === 1 ? 429 : 200 });
  const wikibase = new Wikibase({ site: "http://127.0.0.1:1", fetch });
  let isDone = false;
  const searches = async () => {
    for (let n = 0; n < 201; n++) await wikibase.search("x");
    isDone = true;
  };
  for (searches(); !isDone; await new Promise(setImmediate))
    if (times.length === 1 || times.length >= 200) t.mock.timers.tick(100);
  assert.ok(times[1] - times[0] >= 5000 && times[199] - times[0] < 60_000 && times[200] - times[0] >= 60_000);
});

test("labels come 50 at a time, in the reader's language or for all, and once", async (t) => {
  const turtle = `${HEAD} wd:Q42 rdfs:label "Douglas Adams"@mul . wd:Q5 rdfs:label "human"@en, "Mensch"@de . wd:P31 rdfs:label "instance of"@en .`;
  const error = JSON.stringify({ error: { code: "no-such-entity", info: "", id: "Q7" } });
  const fault = ({ url }, response) =>
    url.searchParams.get("ids")?.split("|").includes("Q7") && response.end(error);
  const server = await standInFor(t, { turtle, fault });
  const wikibase = new Wikibase({ site: server.origin });
  const ids = ["P31", "x|y", ...Array.from({ length: 60 }, (_, n) => `Q${n + 1}`)];
  for (let time = 0; time < 2; time++) {
    const labels = await wikibase.labels(ids, { languages: ["de-AT"] });
    assert.deepEqual(
      Object.values(labels).map(({ value }) => value),
      ["instance of", "Mensch", "Douglas Adams"],
    );
    assert.equal(server.requests.length, 3);
  }
  assert.deepEqual(
    (await wikibase.search("inst", { type: "property" })).map(({ id }) => id),
    ["P31"],
  );
});

test("a schema's comments give their queries", () => {
  for (const [comment, ...queries] of [
    [
      "#SELECT ?i WHERE { ?i wdt:P31 wd:Q5 . OPTIONAL { ?i wdt:P1 '}' } }\n<a> {}",
      "SELECT ?i WHERE { ?i wdt:P31 wd:Q5 . OPTIONAL { ?i wdt:P1 '}' } }",
    ],
    ["# QUERY MAP: SELECT * {?i a ?c}  LIMIT 10 and so on", "SELECT * {?i a ?c}  LIMIT 10"],
    [
      "#Query for validation:\r\n# select distinct ?i {\r\n#   ?i a ?c # a class }\r\n# }\r\n# LIMIT 5\r\n",
      "select distinct ?i {\n  ?i a ?c # a class }\n}\nLIMIT 5",
    ],
    ["# SELECT ?a {} or SELECT ?b { { SELECT ?b {} } }", "SELECT ?a {}", "SELECT ?b { { SELECT ?b {} } }"],
    ["# select the right {one}\n# SELECT ?x {\n<a> { }"],
  ])
    assert.deepEqual(queriesInComments(comment), queries);
});
