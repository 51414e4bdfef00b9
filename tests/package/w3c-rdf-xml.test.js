// The W3C's suite for RDF/XML 1.1.
import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_DATA } from "./support.js";
import { assertSuite, rdfTests } from "./w3c.js";

for (const options of [{ format: "rdfxml" }, { locations: true }]) {
  test(`the RDF/XML suite, with ${JSON.stringify(options)}`, NEEDS_DATA, async () => {
    const tests = rdfTests("rdf11/rdf-xml");
    assert.equal(tests.length, 166);
    await assertSuite(tests.map((test) => ({ ...test, options })));
  });
}
