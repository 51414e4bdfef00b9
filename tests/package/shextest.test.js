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
  assert.ok(report.results.length > 0);
  for (const { node, shape, status, failures } of report.results) {
    assert.equal(failures?.length > 0, status === "nonconformant");
    assert.doesNotMatch(failures?.[0].message ?? "", /no single cause/);
    if (!map) continue;
    const expected = JSON.parse(read(urlOf(entry.result)))[node].find((result) => result.shape === shape);
    assert.equal(status === "conformant", expected.result);
  }
  if (entry.extensionResults?.length > 0) {
    const expected = entry.extensionResults.map(({ extension, prints }) => ({ extension, text: prints }));
    assert.deepEqual(report.printed, expected);
  }
});

/**
 * ShExJ without what ShExR need not keep: the names of blank labels, and which mention of a labelled triple
 * expression defines it. Those definitions are moved to a list of their own, and the imports are resolved.
 */
function canonical(json, base) {
  const [labels, hoisted] = [new Map(), new Map()];
  function rewrite(value) {
    if (typeof value === "string" && value.startsWith("_:"))
      return labels.get(value) ?? labels.set(value, `_:${labels.size}`).get(value);
    if (typeof value !== "object") return value;
    if (Array.isArray(value)) return value.map(rewrite);
    if (value.id !== undefined && value.type !== "ShapeDecl") {
      const { id, ...definition } = value;
      hoisted.set(rewrite(id), definition);
      return rewrite(id);
    }
    return Object.fromEntries(
      Object.keys(value)
        .sort()
        .map((key) => [key, rewrite(value[key])]),
    );
  }
  const { imports = [], ...rest } = JSON.parse(json);
  const schema = rewrite({
    ...rest,
    "@context": undefined,
    imports: imports.map((iri) => new URL(iri, base).href),
  });
  const definitions = {};
  // A definition may add others to the map, which the loop then reaches.
  for (const [label, definition] of hoisted) definitions[label] = rewrite(definition);
  return { schema, definitions };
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
