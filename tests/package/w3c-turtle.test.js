// The W3C's suites for Turtle, TriG, N-Triples and N-Quads, in RDF 1.1 and RDF 1.2.
import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_DATA } from "./support.js";
import { assertSuite, rdfTests } from "./w3c.js";

/** It expects `@cantbethislong` to be refused. A tag that only BCP 47 forbids is read, with a warning. */
const LONG_TAG = "ntriples-langdir-bad-4";

const SUITES = [
  { folder: "rdf11/rdf-turtle", format: "turtle", count: 313 },
  { folder: "rdf11/rdf-trig", format: "trig", count: 356 },
  { folder: "rdf11/rdf-n-triples", format: "ntriples", count: 70 },
  { folder: "rdf11/rdf-n-quads", format: "nquads", count: 87 },
  { folder: "rdf12/rdf-turtle/syntax", format: "turtle", count: 74 },
  { folder: "rdf12/rdf-turtle/eval", format: "turtle", count: 29 },
  { folder: "rdf12/rdf-trig/syntax", format: "trig", count: 35 },
  { folder: "rdf12/rdf-trig/eval", format: "trig", count: 25 },
  { folder: "rdf12/rdf-n-triples/syntax", format: "ntriples", count: 29, departures: [LONG_TAG] },
  { folder: "rdf12/rdf-n-quads/syntax", format: "nquads", count: 27 },
];

for (const { folder, format, count, departures } of SUITES) {
  test(`the suite ${folder}`, NEEDS_DATA, async () => {
    const tests = rdfTests(folder);
    assert.equal(tests.length, count);
    await assertSuite(
      tests.map((test) => ({ ...test, options: { format } })),
      departures,
    );
  });

  test(`the valid files of ${folder}, with their format recognised`, NEEDS_DATA, async () => {
    await assertSuite(rdfTests(folder).filter(({ isRefused }) => !isRefused));
  });
}
