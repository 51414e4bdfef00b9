// `validateFrom` itself: its maps, limits, progress and abort, and sources of the user's own.
import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { test } from "node:test";
import { Graph } from "dshex";
import { SourceError, rdfjsSource, sparqlSource } from "dshex/sources";
import { Parser, Store } from "n3";
import { EX } from "../package/support.js";
import { standInFor } from "./servers.js";
import { HEAD, errorOf, reportFrom, reportOn, schemaOf } from "./support.js";

const TURTLE = `${HEAD} PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  :ann a :P ; :age 31 ; :knows :bob ; :hobby :chess . :bob a :P ; :aeg 7 ; rdfs:label "Robert"@en, "Roberto"@it .`;
const PERSON = schemaOf("start = @:P :P { :age xsd:integer ; :knows @:P * }");
const storeOf = (turtle) => new Store(new Parser().parse(turtle));

/** Everyone knows two more. */
const ENDLESS = {
  triples: (wants) =>
    wants.flatMap(({ node: subject }) => [
      {
        subject,
        predicate: `${EX}age`,
        object: { value: "1", type: "http://www.w3.org/2001/XMLSchema#integer" },
      },
      ...[0, 1].map((digit) => ({ subject, predicate: `${EX}knows`, object: subject + digit })),
    ]),
};

test("the report is that of the whole graph, from a dataset, a stream or an endpoint", async (t) => {
  const store = storeOf(TURTLE);
  const streaming = { match: (...pattern) => Readable.from(store.getQuads(...pattern)) };
  const endpoint = sparqlSource((await standInFor(t, { turtle: TURTLE })).endpoint);
  for (const source of [rdfjsSource(store), rdfjsSource(streaming), endpoint]) {
    const options = { labels: true, languages: ["it"] };
    const { report, graph } = await PERSON.validateFrom(source, ":ann@START", options);
    assert.deepEqual(report, reportOn(PERSON, TURTLE, ":ann@START", options));
    assert.match(report.results[0].reason, /:bob \(Roberto\) has no :age.*should its :aeg be :age/);
    assert.doesNotMatch(graph.serialize(), /hobby/);
    assert.deepEqual(reportOn(PERSON, graph.serialize(), ":ann@START", options), report);
  }
});

test("a node that the source does not describe gets a warning", async () => {
  const { warnings } = await reportFrom(
    schemaOf(":S { :p . ? }"),
    rdfjsSource(storeOf(TURTLE)),
    ":ann@:S, :nobody@:S",
  );
  assert.deepEqual(
    warnings.map(({ message }) => message),
    ["the source has no triples about :nobody"],
  );
});

test("a selector takes the first column, with the prefixes that it leaves out", async (t) => {
  const server = await standInFor(t, { turtle: TURTLE });
  const source = sparqlSource(server.endpoint);
  const query =
    "SELECT ?who ?c { ?who a ?c FILTER(?c = :P || ?c = wd:Q5 || ?c = 'foaf:') } ORDER BY DESC(?who) # x:";
  for (const map of [
    `SPARQL """${query}"""@START`,
    `PREFIX y: <${EX}> sparql '''${query.replace(":P", "y:P")}\n''' @:P`,
  ]) {
    const { report, graph } = await PERSON.validateFrom(source, map);
    assert.deepEqual(
      report.results.map(({ node }) => node),
      [`${EX}bob`, `${EX}ann`],
    );
    assert.deepEqual(PERSON.validate(graph, map), report);
  }
  assert.match(server.requests[0].query, /^PREFIX : <[^>]*> PREFIX wd: <[^>]*> SELECT/);

  assert.equal(
    (await reportFrom(PERSON, source, "SPARQL 'SELECT ?x { ?x a :No }'@START")).warnings[0].code,
    "empty-selection",
  );
  await errorOf(reportFrom(PERSON, source, "SPARQL 'SELECT ?x { ?x'@START"), "bad-request");
  await errorOf(reportFrom(PERSON, source, "SPARQL 'ASK {}'@START"), "bad-request");
  await errorOf(reportFrom(PERSON, source, "SPARQL 'SELECT (BNODE() AS ?x) {}'@START"), "unaskable");
});

test("with no endpoint to ask, a selector is an error", async () => {
  const map = "SPARQL 'SELECT ?x {}'@START";
  assert.equal((await errorOf(reportFrom(PERSON, rdfjsSource(new Store()), map), "no-endpoint")).kind, "map");
  assert.throws(() => PERSON.validate(Graph.parse(""), map), {
    kind: "map",
    message: /column 1: a SPARQL selector needs an endpoint/,
  });
});

test("a walk that does not end stops at a limit, and names the reference", async () => {
  const error = await errorOf(reportFrom(PERSON, ENDLESS, ":n@START", { maxTriples: 1000 }), "max-triples");
  assert.equal(error.kind, "limit");
  assert.match(error.message, /^no answer for :n[01]{8}: the validation needs more than 1,000 triples/);
  const { message, range } = error.diagnostics[1];
  assert.match(message, /was reached from :n by following `:knows @:P ?\*` of :P 8 times$/);
  assert.equal(range.start.column, 37);

  const source = rdfjsSource(storeOf(TURTLE));
  await errorOf(reportFrom(PERSON, source, ":ann@START", { maxRequests: 3 }), "max-requests");
  assert.equal(
    (await reportFrom(PERSON, source, ":ann@START", { maxTriples: 2, explain: false })).conforms,
    false,
  );
});

test("a node with too many arcs is not fetched at all", async (t) => {
  const turtle = HEAD + Array.from({ length: 300 }, (_, n) => `:n${n} :in :hub .`).join("\n");
  const server = await standInFor(t, { turtle, rowLimit: 50 });
  const asked = reportFrom(
    schemaOf(":S { ^:in . * }"),
    sparqlSource(server.endpoint),
    ":a@:S, :hub@:S, :z@:S",
    { maxTriples: 100 },
  );
  assert.match((await errorOf(asked, "max-triples")).message, /^no answer for :hub:/);
  assert.equal(server.requests.length, 2);
});

test("a long chain takes a round for each link", async () => {
  let rounds = 0;
  const chain = {
    triples([{ node }]) {
      const next =
        ++rounds < 5000 ? [{ subject: node, predicate: `${EX}next`, object: `${EX}n${rounds}` }] : [];
      return next;
    },
  };
  const { results } = await reportFrom(schemaOf(":S { :next @:S }"), chain, ":n0@:S");
  assert.deepEqual([rounds, results[0].failures[0].depth], [5000, 4999]);
});

test("progress is told, and a run can be stopped", async (t) => {
  const [told, server] = [[], await standInFor(t, { turtle: TURTLE })];
  const { graph } = await PERSON.validateFrom(sparqlSource(server.endpoint), "{FOCUS a :P}@START", {
    onProgress: (progress) => told.push(progress),
  });
  assert.ok(told.some(({ waiting }) => waiting === 2));
  assert.deepEqual(told.at(-1), { requests: server.requests.length, triples: graph.size, waiting: 0 });

  const reason = new Error("enough");
  for (const source of [ENDLESS, { triples: () => new Promise(() => {}) }]) {
    const controller = new AbortController();
    setTimeout(() => controller.abort(reason), 10);
    await assert.rejects(PERSON.validateFrom(source, ":n@START", { signal: controller.signal }), reason);
  }
  const controller = new AbortController();
  const closed = new Promise(
    (resolve) => (server.fault = (_, response) => (response.on("close", resolve), controller.abort(), true)),
  );
  await assert.rejects(
    PERSON.validateFrom(sparqlSource(server.endpoint), ":ann@START", { signal: controller.signal }),
    { name: "AbortError" },
  );
  await closed;
});

test("with a cache a changed schema fetches only what is new, and without one nothing is kept", async (t) => {
  const server = await standInFor(t, { turtle: TURTLE });
  const queriesFor = async (shexc, source) => {
    await reportFrom(schemaOf(shexc), source, "{FOCUS a :P}@:S");
    return server.requests.splice(0).map(({ query }) => query);
  };
  const [cached, plain] = [sparqlSource(server.endpoint, { cache: true }), sparqlSource(server.endpoint)];
  await queriesFor(":S { :age . }", cached);
  assert.deepEqual(await queriesFor(":S { :age [1] }", cached), []);
  const [query, ...more] = await queriesFor(":S { :age . ; :hobby . ? }", cached);
  assert.deepEqual([/hobby/.test(query), /age/.test(query), more], [true, false, []]);
  assert.deepEqual(await queriesFor(":S { :age . }", plain), await queriesFor(":S { :age . }", plain));
});

test("runs that share a cache at the same time ask for no triple twice, and outlive each other", async (t) => {
  const server = await standInFor(t, { turtle: TURTLE });
  const source = sparqlSource(server.endpoint, { cache: true });
  const run = (shexc, options) => reportFrom(schemaOf(shexc), source, ":ann@:S", options);
  await Promise.all([run(":S { :age . }"), run(":S { :age . }")]);
  assert.equal(server.requests.length, 1);

  const controller = new AbortController();
  server.fault = ({ number }) => number === 1 && (controller.abort(), true);
  const [stopped, other] = await Promise.allSettled([
    run(":S { :hobby . * }", { signal: controller.signal }),
    run(":S { :hobby . * }"),
  ]);
  assert.deepEqual([stopped.reason.name, other.value.conforms], ["AbortError", true]);
});

test("a source's own failure is an error with its cause, but a label's is only a warning", async () => {
  const cause = new Error("disk on fire");
  const error = await errorOf(
    reportFrom(PERSON, { triples: () => Promise.reject(cause) }, ":ann@START"),
    "source-failed",
  );
  assert.deepEqual(
    [error.message, error.cause],
    ["no answer for :ann: the source failed: disk on fire", cause],
  );
  const refusal = new SourceError("private", "it is private", { node: `${EX}bob` });
  assert.match(
    (await errorOf(reportFrom(PERSON, { triples: () => Promise.reject(refusal) }, ":ann@START"), "private"))
      .message,
    /for :bob: it is private/,
  );

  const { results, warnings } = await reportFrom(
    PERSON,
    { triples: () => [], labels: () => Promise.reject(cause) },
    ":ann@START",
    { labels: true },
  );
  assert.deepEqual([results[0].status, warnings.map(({ code }) => code)], ["nonconformant", ["no-labels"]]);
  for (const [source, map] of [
    [{}, ":ann@START"],
    [ENDLESS, undefined],
    [{ triples: () => [{ subject: { value: "1" }, predicate: EX, object: EX }] }, ":a@START"],
  ])
    await errorOf(reportFrom(PERSON, source, map), "bad-argument");
});

test("an action's handler runs as often as on a graph", async () => {
  const schema = schemaOf(":S { :knows { :aeg . %:log{ %} } }");
  const calls = [0, 0];
  const counting = (at) => ({ actions: { [`${EX}log`]: () => ++calls[at] < 0 } });
  assert.deepEqual(
    await reportFrom(schema, rdfjsSource(storeOf(TURTLE)), ":ann@:S", counting(0)),
    reportOn(schema, TURTLE, ":ann@:S", counting(1)),
  );
  assert.equal(calls[0], calls[1]);
});

test("`traces` fetches every branch, and `answered` lists what else is known", async () => {
  const [schema, source] = [
    schemaOf(":S [:ann] OR { :knows @:T } :T { a . } :U { :hobby . }"),
    rdfjsSource(storeOf(TURTLE)),
  ];
  assert.equal((await schema.validateFrom(source, ":ann@:S")).graph.size, 0);
  const { graph, answered } = await schema.validateFrom(source, ":ann@:S", {
    traces: true,
    listAnswered: true,
  });
  assert.deepEqual(schema.trace(graph, `${EX}ann`, `${EX}S`).status, "conformant");
  assert.deepEqual(answered, [
    { node: `${EX}ann`, shape: `${EX}S` },
    { node: `${EX}bob`, shape: `${EX}T` },
  ]);
});
