// The ShEx community's test suite, every test of it, run from its manifests.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema, convertSchema } from "dshex";
import { NEEDS_DATA, readData, readDataJson } from "./support.js";

const WEB = "https://raw.githubusercontent.com/shexSpec/shexTest/master/";
const read = (url) => readData(`shextest/${url.slice(WEB.length)}`);
const imports = (url) => read(/\.(shex|json)$/.test(url) ? url : `${url}.shex`);
const parse = (url, options) => Schema.parse(read(url), { base: url, dialect: "shex2", imports, ...options });

/** Runs `run` on each entry of a folder's manifest, and reports all that fail. */
function suite(folder, count, run) {
  test(`shextest: ${count} in ${folder}`, NEEDS_DATA, () => {
    const { entries } = readDataJson(`shextest/${folder}/manifest.jsonld`)["@graph"][0];
    const urlOf = (reference) => new URL(reference, `${WEB}${folder}/`).href;
    const failures = entries.flatMap((entry) => {
      try {
        return run(entry, urlOf) ?? [];
      } catch (error) {
        return `${entry.name}: ${error.message}`;
      }
    });
    assert.deepEqual(failures, []);
    assert.equal(entries.length, count);
  });
}

/** An action without code takes it from a file of the test's. */
function withActionCode(schema, file) {
  const codes = [...file.matchAll(/%(<[^>]*>)(\{.*?%\})/gs)];
  return codes.reduce((text, [, iri, code]) => text.replaceAll(`%${iri}%`, `%${iri}${code}`), schema);
}

suite("validation", 1182, (entry, urlOf) => {
  const { schema, data, focus, shape, map, semActs, shapeExterns } = entry.action;
  const options = {
    base: urlOf(schema),
    dialect: "shex2",
    imports,
    externals: shapeExterns && read(urlOf(shapeExterns)),
  };
  const parsed = Schema.parse(
    withActionCode(read(urlOf(schema)), semActs ? read(urlOf(semActs)) : ""),
    options,
  );
  const graph = Graph.parse(read(urlOf(data)), { base: urlOf(data) });

  const resolved = (name) => (/^(_|\w+):/.test(name) ? name : urlOf(name));
  const node =
    typeof focus === "string" ? resolved(focus) : { value: focus?.["@value"], type: focus?.["@type"] };
  const report = parsed.validate(
    graph,
    map ? read(urlOf(map)) : [{ node, shape: shape ? resolved(shape) : "START" }],
  );
  assert.equal(report.conforms, entry["@type"] === "sht:ValidationTest");
  for (const { node, shape, status, failures } of report.results) {
    assert.equal(failures?.length > 0, status === "nonconformant");
    assert.doesNotMatch(failures?.[0].message ?? "", /no single cause/);
    const expected =
      map && JSON.parse(read(urlOf(entry.result)))[node].find((result) => result.shape === shape);
    if (expected) assert.equal(status === "conformant", expected.result);
  }
  if (entry.extensionResults?.length > 0) {
    const expected = entry.extensionResults.map(({ extension, prints }) => ({ extension, text: prints }));
    assert.deepEqual(report.printed, expected);
  }
});

/** ShExJ with its IRIs resolved, and its blank labels numbered: ShExR need not keep them. */
function canonical(json, base) {
  const labels = new Map();
  const sorted = (value) => Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
  const text = JSON.stringify(JSON.parse(json), (key, value) => {
    if (key === "@context") return undefined;
    if (key === "imports") return value.map((iri) => new URL(iri, base).href);
    if (typeof value === "string" && value.startsWith("_:"))
      return labels.get(value) ?? labels.set(value, `_:${labels.size}`).get(value);
    return value?.constructor === Object ? sorted(value) : value;
  });
  return JSON.parse(text);
}

suite("schemas", 433, ({ shex, json, ttl }, urlOf) => {
  const base = urlOf(shex);
  const convert = (text, to) => convertSchema(text, { base, dialect: "shex2", to });
  const [compact, expected] = [read(base), read(urlOf(json))];
  const ways = [compact, convert(expected, "shexc"), read(urlOf(ttl)), convert(compact, "shexr")];
  for (const text of ways)
    assert.deepEqual(canonical(convert(text, "shexj"), base), canonical(expected, base));
});

suite("negativeSyntax", 100, ({ shex }, urlOf) => {
  assert.throws(
    () => parse(urlOf(shex)),
    ({ kind, diagnostics }) => kind === "schema" && diagnostics[0].range !== undefined,
  );
});

suite("negativeStructure", 14, ({ shex }, urlOf) => {
  assert.throws(
    () => parse(urlOf(shex)),
    ({ kind, diagnostics }) => kind === "schema" && diagnostics[0].code !== "syntax",
  );
});
