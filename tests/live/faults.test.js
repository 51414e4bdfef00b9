// Whatever a server does, the outcome is the right verdict or an error that says what happened.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { inspect } from "node:util";
import { sparqlSource } from "dshex/sources";
import { EX } from "../package/support.js";
import { WD, standInFor } from "./servers.js";
import { HEAD, errorOf, reportFrom, reportOn, schemaOf, verdictsOf } from "./support.js";

const times = (count, make) => Array.from({ length: count }, (_, at) => make(at)).join("\n");
const PEOPLE =
  HEAD + times(40, (n) => `:p${n} a :P ; :age ${n === 33 ? "1, 2" : n} ; :knows :p${(n + 1) % 20} .`);
const PERSON = schemaOf(":P { :age xsd:integer ; :knows @:P * }");
const ALL = "{FOCUS a :P}@:P";
const EXPECTED = verdictsOf(reportOn(PERSON, PEOPLE, ALL));

const JSON_TYPE = { "content-type": "application/sparql-results+json" };
const answering = (status, body, headers) => (request, response) =>
  response.writeHead(status, headers).end(body);
const once =
  (fault) =>
  (request, ...rest) =>
    request.number === 1 && fault(request, ...rest);
const TIMEOUT =
  "SPARQL-QUERY: queryStr=SELECT\njava.util.concurrent.TimeoutException\n\tat java.util.concurrent.FutureTask.get";

const BROKEN = {
  "a 500 for a time-out": ["timeout", answering(500, TIMEOUT)],
  "an error's text after the first rows": [
    "timeout",
    (_, response, body) => response.writeHead(200, JSON_TYPE).end(body.slice(0, 99) + TIMEOUT),
  ],
  "the part that Virtuoso has when time is up": [
    "timeout",
    (_, response, body) => response.writeHead(200, { "x-sql-state": "S1TAT" }).end(body),
  ],
  "no answer at all": ["timeout", () => true],
  "a body that ends early": [
    "incomplete-answer",
    (_, response, body) => response.writeHead(200, JSON_TYPE).end(body.slice(0, -9)),
  ],
  "an empty body": ["incomplete-answer", answering(200, "")],
  "a connection that breaks in the body": [
    "incomplete-answer",
    (_, response, body) =>
      response
        .writeHead(200, { "content-length": body.length })
        .write(body.slice(0, 20), () => response.destroy()) || true,
  ],
  "a connection that breaks before it": ["incomplete-answer", (_, response) => response.destroy()],
};

describe("an endpoint", { concurrency: true }, () => {
  for (const [name, [code, fault]] of Object.entries(BROKEN)) {
    test(`gives ${name}: once, that is made up for; always, it is an error`, async (t) => {
      const server = await standInFor(t, { turtle: PEOPLE, fault: once(fault) });
      const source = sparqlSource(server.endpoint, {
        timeout: name === "no answer at all" ? 3000 : undefined,
      });
      assert.deepEqual(verdictsOf(await reportFrom(PERSON, source, ALL)), EXPECTED);

      server.fault = fault;
      const { kind, message } = await errorOf(reportFrom(PERSON, source, ":p7@:P"), code);
      assert.equal(kind, "data");
      assert.match(message, /^no answer for :p7: .*127\.0\.0\.1/);
    });
  }

  test("that fails every query is asked only a few", async (t) => {
    const server = await standInFor(t, { fault: answering(500, "broken") });
    const map = Array.from({ length: 2000 }, (_, n) => ({ node: `${EX}p${n}`, shape: `${EX}P` }));
    await errorOf(reportFrom(PERSON, sparqlSource(server.endpoint), map), "server-error");
    assert.ok(server.requests.length <= 15, `${server.requests.length} requests`);
  });

  for (const rowLimit of [1, 7, 39, 40, 41]) {
    test(`that cuts answers off at ${rowLimit} rows, with no sign, is asked for pages`, async (t) => {
      const server = await standInFor(t, { turtle: PEOPLE, rowLimit });
      for (const map of [ALL, "SPARQL 'SELECT ?n { ?n a :P }'@:P"])
        assert.deepEqual(verdictsOf(await reportFrom(PERSON, sparqlSource(server.endpoint), map)), EXPECTED);
    });
  }

  test("whose pages overlap gives an error", async (t) => {
    let first;
    const fault = ({ query }, response, body) => query.includes("OFFSET") && response.end((first ??= body));
    const server = await standInFor(t, {
      turtle: HEAD + times(30, (n) => `:a :age ${n} .`),
      rowLimit: 10,
      fault,
    });
    const { message } = await errorOf(
      reportFrom(PERSON, sparqlSource(server.endpoint), ":a@:P"),
      "incomplete-answer",
    );
    assert.match(message, /^no answer for :a: .* row limit/);
  });

  for (const [status, headers, least] of [
    [429, { "retry-after": "2" }, 2000],
    [429, { "retry-after": "0" }, 500],
    [429, {}, 1000],
    [503, {}, 500],
  ]) {
    test(`that answers ${status} ${inspect(headers)} is left alone for ${least} ms`, async (t) => {
      const server = await standInFor(t, {
        turtle: PEOPLE,
        fault: once(answering(status, "<html>Slow down</html>", headers)),
      });
      assert.deepEqual(verdictsOf(await reportFrom(PERSON, sparqlSource(server.endpoint), ALL)), EXPECTED);
      assert.ok(server.requests[2].at - server.requests[1].at >= least);
    });
  }

  for (const [status, headers, code, count, help] of [
    [403, {}, "refused", 1, /not asked again/],
    [401, {}, "refused", 1, /credentials/],
    [503, {}, "busy", 5, /later/],
    [429, { "retry-after": "3600" }, "busy", 1, /in 3600 s/],
    [200, {}, "not-results", 1, /SPARQL endpoint/],
  ]) {
    test(`that always answers ${status} with a page is given up after ${count}`, async (t) => {
      const server = await standInFor(t, {
        fault: answering(status, "<html><title>x</title><p>No\u001b[2J</p></html>", headers),
      });
      const { diagnostics, message } = await errorOf(
        reportFrom(PERSON, sparqlSource(server.endpoint), ":a@:P"),
        code,
      );
      assert.match(diagnostics[0].help, help);
      assert.ok(!message.includes("<p>") && !message.includes("\u001b"), message);
      assert.equal(server.requests.length, count);
    });
  }

  test("that is not there gives an error", async (t) => {
    const server = await standInFor(t);
    server.close();
    const { message } = await errorOf(
      reportFrom(PERSON, sparqlSource(server.endpoint), ":a@:P"),
      "unreachable",
    );
    assert.match(message, /ECONNREFUSED/);
  });
});

test("blank nodes are followed to a depth, and beyond it can only be counted", async (t) => {
  const list = (length) => `(${times(length, String)})`;
  const server = await standInFor(t, { turtle: `${HEAD} :short :l ${list(20)} . :long :l ${list(70)} .` });
  const schema = schemaOf(
    ":S { :l @:L } :L [rdf:nil] OR { rdf:first MAXINCLUSIVE 18 ; rdf:rest @:L } :Count { :l BNODE }",
  );
  const source = sparqlSource(server.endpoint, { cache: true });
  const { results } = await reportFrom(schema, source, ":short@:S, :long@:Count");
  assert.deepEqual(
    results.map(({ status }) => status),
    ["nonconformant", "conformant"],
  );
  assert.match(results[0].reason, /the :l\[cell 20\] of :short has rdf:first 19/);
  const { message } = await errorOf(reportFrom(schema, source, ":long@:S"), "blank-depth");
  assert.match(message, /^no answer for :long: behind <.*l>, its blank nodes go more than 64 deep/);
});

test("blank nodes that exceed the row limit together are an error", async (t) => {
  const server = await standInFor(t, {
    turtle: HEAD + times(9, (n) => `:a :knows [ :age ${n} ] .`) + ":a :age 1 .",
    rowLimit: 12,
  });
  await errorOf(reportFrom(PERSON, sparqlSource(server.endpoint), ":a@:P"), "blank-rows");
});

test("a stub of a scholarly article is no verdict, and a merged item is named as such", async (t) => {
  const turtle = `${HEAD} PREFIX wd: <${WD}>
    wd:Q1 <http://wikiba.se/queryService#subgraph> <https://query.wikidata.org/subgraph/scholarly_articles> .
    wd:Q2 <http://www.w3.org/2002/07/owl#sameAs> wd:Q3 . wd:Q4 :age 1 ; :knows wd:Q2 . wd:Q5 :age 1 ; :knows wd:Q1 .`;
  const source = sparqlSource((await standInFor(t, { turtle })).endpoint);
  const ask = (id) =>
    reportFrom(schemaOf(`PREFIX wd: <${WD}> :P { :age . ; :knows @:P * }`), source, `wd:${id}@:P`);
  assert.match(
    (await errorOf(ask("Q5"), "stub")).message,
    /^no answer for wd:Q1: .*stub[^]*query-scholarly[^]*reached from wd:Q5 through `:knows @:P/,
  );
  assert.match(
    (await errorOf(ask("Q2"), "merged")).message,
    /^no answer for wd:Q2: it was merged into wd:Q3/,
  );
  assert.match((await ask("Q4")).warnings[0].message, /^wd:Q2 was merged into wd:Q3/);
});

test("requests are few at a time, say who we are, and go by POST only if long", async (t) => {
  const turtle = HEAD + times(1500, (n) => `:p${n} a :P ; :age 1 .`);
  const server = await standInFor(t, { turtle, delay: 30 });
  await reportFrom(
    PERSON,
    sparqlSource(server.endpoint, { headers: { "User-Agent": "mine (me@example.org)" } }),
    ALL,
  );
  assert.deepEqual(
    server.requests.map(({ method }) => method),
    ["GET", ...Array(8).fill("POST")],
  );
  assert.ok(server.mostAtOnce <= 3);
  assert.match(server.requests[0].headers["user-agent"], /^mine \(me@example\.org\) dshex\/\d+\.\d+\.\d+$/);
});

test("incoming arcs are asked for by predicate", async (t) => {
  const sent = [];
  const turtle = `${HEAD} :x :in :a . ${times(50, (n) => `:n${n} :other :a .`)}`;
  const server = await standInFor(t, { turtle, fault: (_, response, body) => void sent.push(body) });
  assert.equal(
    (await reportFrom(schemaOf(":S { ^:in . }"), sparqlSource(server.endpoint), ":a@:S")).conforms,
    true,
  );
  assert.doesNotMatch(sent.join(), /other/);
});

test("a term stays one term in a query", async (t) => {
  const texts = ['" } ?s ?p ?o } #', "\\u0022 } #", "a\\", "line\nend\r", "\\U00000022"];
  const literal = (text) => JSON.stringify(text);
  const server = await standInFor(t, {
    turtle: HEAD + texts.map((text) => `:a :says ${literal(text)} .`).join("\n"),
  });
  const [schema, source] = [schemaOf(":Said { ^:says [:a] }"), sparqlSource(server.endpoint)];
  const map = texts.map((value) => ({ node: { value }, shape: `${EX}Said` }));
  assert.equal((await reportFrom(schema, source, map)).conforms, true);

  for (const node of [
    "relative",
    "_:b1",
    { value: "x", language: "en } #" },
    { value: "x", type: "a:> } #" },
  ])
    await errorOf(reportFrom(schema, source, [{ node, shape: `${EX}Said` }]), "unaskable");
  const bad = `${EX}x> } ?s ?p ?o } #`;
  server.fault = (_, response, body) => response.end(body.replace(`"${EX}a"`, JSON.stringify(bad)));
  server.requests.length = 0;
  await errorOf(reportFrom(schemaOf(":Said { ^:says { :p . } }"), source, map.slice(2, 3)), "unaskable");
  assert.equal(server.requests.length, 1);
});

test("credentials go to their own origin, and into no message", async (t) => {
  const other = await standInFor(t, { turtle: PEOPLE });
  const fault = ({ url }, response) =>
    response.writeHead(302, { location: other.endpoint + url.search.replace(/key=\w+/, "") }).end();
  const first = await standInFor(t, { fault });
  const source = sparqlSource(first.endpoint.replace("//", "//me:pass%20word@") + "?key=secret1", {
    headers: { "X-Key": "secret2" },
  });
  assert.deepEqual(verdictsOf(await reportFrom(PERSON, source, ALL)), EXPECTED);
  assert.equal(first.requests[0].headers.authorization, `Basic ${btoa("me:pass word")}`);
  assert.equal(first.requests[0].headers["x-key"], "secret2");
  assert.ok(other.requests.length > 0);
  assert.ok(other.requests.every(({ headers }) => !headers.authorization && !headers["x-key"]));

  first.fault = ({ url, headers }, response) =>
    response.writeHead(400).end(`${url.search.slice(0, 20)} ${headers["x-key"]} ${headers.authorization}`);
  const error = await errorOf(reportFrom(PERSON, source, ALL), "bad-request");
  assert.doesNotMatch(inspect(error, { depth: 9 }), new RegExp(`secret|pass|${btoa("me:pass word")}`));
});
