// The W3C's suite for JSON-LD 1.1 to RDF.
import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { DATA, NEEDS_DATA } from "./support.js";
import { assertSuite, bytesAt } from "./w3c.js";

const SITE = "https://w3c.github.io/json-ld-api/tests/";

/** These expect an IRI with a second `#` to be dropped. It is read, with a warning, as in every format. */
const DEPARTURES = ["e111", "e112"];

/** These expect the triples with a malformed term to be left out. By default such a term is an error. */
const MALFORMED = ["li12", "wf01", "wf02", "wf03", "wf04", "wf05", "wf07"];

/** The errors that give a nearer cause than the name that the specification has for them. */
const CAUSES = {
  "#tc032": "invalid IRI mapping",
  "#tc033": "invalid IRI mapping",
  "#te123": "is not a valid IRI",
  "#ter04": "nothing is fetched",
};

/** Tests for JSON-LD 1.0 alone, or for options that `Graph.parse` does not have, do not apply. */
function applies({ option = {} }) {
  const isOld = [option.specVersion, option.processingMode].includes("json-ld-1.0");
  return !isOld && !option.produceGeneralizedRdf && !option.rdfDirection && !option.expandContext;
}

/** The files that `text` may name as contexts, and those that they may name. */
function contextsOf(text, files, found = {}) {
  for (const [name, iri] of files) {
    if (iri in found || !text.includes(name)) continue;
    found[iri] = bytesAt(iri).toString();
    contextsOf(found[iri], files, found);
  }
  return found;
}

function suite() {
  const paths = readdirSync(join(DATA, "w3c/json-ld"), { recursive: true }).map((path) =>
    path.replaceAll("\\", "/"),
  );
  const files = paths
    .filter((path) => /\.json(ld)?$/.test(path))
    .map((path) => [path.split("/").at(-1), SITE + path]);
  const entries = JSON.parse(bytesAt(`${SITE}toRdf-manifest.jsonld`)).sequence.filter(applies);
  return entries.map(({ "@id": id, input, expect, expectErrorCode, option }) => ({
    name: id.slice("#t".length),
    input: SITE + input,
    expected: expect && SITE + expect,
    isRefused: expectErrorCode !== undefined,
    cause: CAUSES[id] ?? expectErrorCode,
    options: {
      format: "jsonld",
      base: option?.base ?? SITE + input,
      contexts: contextsOf(bytesAt(SITE + input).toString(), files),
    },
  }));
}

test("the JSON-LD suite", NEEDS_DATA, async () => {
  const refused = (test) => ({ ...test, isRefused: true, cause: "is not a valid" });
  const tests = suite().map((test) => (MALFORMED.includes(test.name) ? refused(test) : test));
  assert.equal(tests.length, 443);
  await assertSuite(tests, DEPARTURES);
});

test("the graphs of the JSON-LD suite, with errors skipped", NEEDS_DATA, async () => {
  const skipping = (test) => ({ ...test, options: { ...test.options, onError: "skip" } });
  const tests = suite().filter(({ expected }) => expected);
  await assertSuite(tests.map(skipping), DEPARTURES);
});
