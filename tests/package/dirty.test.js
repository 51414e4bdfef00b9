// Dirty data: odd terms are read with a warning, alike in every format, and faulty statements can be skipped.
import assert from "node:assert/strict";
import { test } from "node:test";
import { DataFactory } from "n3";
import { Graph, Schema } from "dshex";
import { errorOf } from "./people.js";
import { EX, PREFIXES, dshex, folderWith } from "./support.js";

const { quad, literal, namedNode } = DataFactory;
const PADDING = "# to make a stream of it\n".repeat(4000);

/** Every way to read the triple `:s :p object`, where the object is an IRI or a tagged string. */
function readings({ iri, language }) {
  const line = `<${EX}s> <${EX}p> ${iri ? `<${iri}>` : `"x"@${language}`} .\n`;
  const json = {
    "@id": `${EX}s`,
    [`${EX}p`]: iri ? { "@id": iri } : { "@value": "x", "@language": language },
  };
  const property = iri ? `<p rdf:resource="${iri}"/>` : `<p xml:lang="${language}">x</p>`;
  const xml = `<rdf:RDF xmlns:rdf="${PREFIXES.rdf}" xmlns="${EX}"><rdf:Description rdf:about="${EX}s">${property}</rdf:Description></rdf:RDF>`;
  const object = iri ? namedNode(iri) : literal("x", language);
  return [
    ...["turtle", "trig", "ntriples", "nquads"].map(
      (format) => (options) => Graph.parse(line, { format, ...options }),
    ),
    ...[JSON.stringify(json), xml].map((text) => (options) => Graph.parse(text, options)),
    (options) => Graph.parseStream([PADDING, line, PADDING], options),
    (options) => Graph.fromQuads([quad(namedNode(`${EX}s`), namedNode(`${EX}p`), object)], options),
  ];
}

for (const odd of [
  { iri: `${EX}a#b#c` },
  { iri: `${EX}?f[0]=x` },
  { iri: `${EX}100%` },
  { language: "zh-classical" },
]) {
  test(`${odd.iri ?? odd.language} is read with a warning, in data and in schemas`, async () => {
    const [term, code] = odd.iri ? [odd.iri, "odd-iri"] : [{ value: "x", ...odd }, "odd-language-tag"];
    const member = odd.iri ? `<${odd.iri}>` : `"x"@${odd.language}`;
    const shexj = { type: "NodeConstraint", id: "S", values: [term] };
    const schemas = [`<S> [${member}]`, { type: "Schema", shapes: [shexj] }].map((text) =>
      Schema.parse(text),
    );
    for (const read of readings(odd)) {
      const graph = await read({});
      assert.deepEqual(graph.triples()[0].object, term);
      for (const { warnings } of [graph, ...schemas])
        assert.deepEqual(
          warnings.map(({ code, count, args }) => [code, count, args]),
          [[code, 1, odd]],
        );
      for (const schema of schemas) {
        const { results } = schema.validate(graph, `{_ <${EX}p> FOCUS}@<S>`);
        assert.deepEqual(
          results.map(({ status }) => status),
          ["conformant"],
        );
      }
    }
  });
}

for (const malformed of [{ iri: `${EX}a b` }, { iri: `${EX}{a}` }, { language: "en_gb" }]) {
  test(`${malformed.iri ?? malformed.language} is refused or skipped in every format`, async () => {
    for (const read of readings(malformed)) {
      await assert.rejects(async () => read({}), { name: "ShexError", kind: "data" });
      const graph = await read({ onError: "skip" });
      assert.deepEqual([graph.size, graph.warnings.map(({ code }) => code)], [0, ["skipped"]]);
    }
  });
}

test("one warning counts the odd terms of its kind, and has the first places", () => {
  const text = Array.from({ length: 500 }, (_, i) => `<s> <p> <${i % 250}%> .\n`).join("");
  const [{ count, places, message }, ...others] = Graph.parse(text).warnings;
  assert.deepEqual(
    [count, places.map(({ start }) => start.line), others],
    [250, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10], []],
  );
  assert.match(message, /`0%` does not follow RFC 3987.*the first of 250/);
});

const GOOD = (i) => `<${EX}s${i}> <${EX}p> "${i}" .`;
for (const bad of [
  `<${EX}a> <${EX}p> .`,
  `<${EX}a> <${EX}p>`,
  `<${EX}a> <${EX}p> "no stop"`,
  `<${EX}a> <${EX}p> "never closed .`,
  `<${EX}a> <${EX}p> """never closed .`,
  `<${EX}a> <${EX}p> "a "stray. Quote" here" .`,
  `<${EX}a> <${EX}p> "\\q" .`,
  `<${EX}a> <${EX}never-closed "x" .`,
  `<${EX}a> <${EX}p> [ <${EX}q> 1, ] ;\n  <${EX}r> 2 .`,
  `<${EX}a> x:p 1 .`,
  "Connection reset by peer",
]) {
  test(`onError: "skip" leaves out ${bad}, and nothing else`, async () => {
    const lines = [GOOD(0), bad, GOOD(1), GOOD(2)].join("\n");
    for (const [head, format] of [
      [""],
      ["PREFIX : <e:> "],
      ...(bad.includes("\n") ? [] : [["", "ntriples"]]),
    ]) {
      const options = { onError: "skip", format };
      for (const graph of [
        Graph.parse(head + lines, options),
        await Graph.parseStream([head, lines, "\n", PADDING], options),
      ]) {
        assert.deepEqual(
          graph.triples().map(({ object }) => object.value),
          ["0", "1", "2"],
        );
        assert.deepEqual(
          graph.warnings.map(({ code, range }) => [code, range.start.line]),
          [["skipped", 2]],
        );
      }
    }
  });
}

test("the command shows the data's warnings, and skips errors when told to", (t) => {
  const cwd = folderWith(t, { "s.shex": "start = { <p> . }", "d.ttl": "<a> <p> <100%> .\n<b> <p> .\n" });
  const run = (...flags) => dshex(["validate", "-s", "s.shex", "d.ttl", ...flags], { cwd });
  assert.equal(run().status, 2);
  const { status, stderr } = run("--skip-errors");
  assert.equal(status, 0);
  assert.match(
    stderr,
    /d.ttl:1:9: warning: the IRI `100%`[^]*d.ttl:2:9: warning: this statement is left out/,
  );
});

test("a context's bytes are decoded as a file's are", () => {
  const read = (bytes) => Graph.parse('{ "@context": "e:c", "p": 1 }', { contexts: { "e:c": bytes } });
  const context = '{ "@context": { "p": "e:é" } }';
  assert.equal(read(Buffer.from(`\uFEFF${context}`, "utf16le")).triples()[0].predicate, "e:é");
  const [{ code, range }] = errorOf(() => read(Buffer.from(context, "latin1"))).diagnostics;
  assert.deepEqual([code, range.source], ["encoding", "e:c"]);
});
