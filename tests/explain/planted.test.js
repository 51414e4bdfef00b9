// One fault is planted in a conformant FHIR document, and the first failure must point at it.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Graph, Schema } from "dshex";
import { NEEDS_DATA, XSD, readData, readDataJson } from "../package/support.js";

const base = "http://hl7.org/fhir/";
const MAP = "{FOCUS fhir:nodeRole fhir:treeRoot}@START";
/** How many triples of each document are tried with each kind of fault. */
const PLACES = Number(process.env.DSHEX_CASES ?? 6);

const splice = (text, start, end, inserted) => text.slice(0, start) + inserted + text.slice(end);

/** Each kind gives the faulty text and the predicate that a failure should name. */
const FAULTS = {
  "an unknown predicate": (text, triple, { start }) => ({
    text: splice(text, start.offset, start.offset, 'fhir:colour "red" ; '),
    predicate: `${base}colour`,
  }),
  "a misspelt predicate": (text, { predicate }, { start }) =>
    text.startsWith("fhir:", start.offset) && {
      text: splice(text, start.offset, start.offset + 5, "fhir:x"),
      predicate: predicate.replace(base, `${base}x`),
    },
  "a wrong datatype": (text, { predicate, object }, { start, end }) =>
    typeof object === "object" && {
      text: splice(text, start.offset, end.offset, `<${predicate}> "P1D"^^<${XSD}duration>`),
      predicate,
    },
  "a missing arc": (text, { subject, predicate }, { start, end }) =>
    !/^\s*,/.test(text.slice(end.offset)) && {
      text: text.slice(0, start.offset) + text.slice(end.offset).replace(/^(\s|#.*)*;/, ""),
      predicate,
      at: subject,
    },
};

for (const [kind, plant] of Object.entries(FAULTS)) {
  test(`${kind} in a FHIR document is its first failure`, NEEDS_DATA, (t) => {
    const schema = Schema.parse(readData("fhir/fhir.shex"), { base });
    const read = (text) => Graph.parse(text, { base, locations: true });
    const [missed, verdicts] = [[], Object.entries(readDataJson("fhir/verdicts.json"))];
    let failing = 0;
    for (const [file] of verdicts.filter(([, verdict]) => verdict === "conformant")) {
      const text = readData(`fhir/examples/${file}`);
      const sound = read(text);
      // A list's triples are not written out, and a named node's only triple cannot be left out.
      const isLone = (subject) =>
        !subject.startsWith("_:") && sound.triples({ subject, limit: 2 }).length < 2;
      const triples = sound
        .triples()
        .filter(({ subject, predicate }) => !/#(first|rest)$/.test(predicate) && !isLone(subject));
      const stride = Math.ceil(triples.length / PLACES);
      for (const triple of triples.filter((_, index) => index % stride === text.length % stride)) {
        const range = sound.locate(triple);
        // The range has the predicate only where that stands right before the object.
        const fault =
          /^(a|fhir:\w+) /.test(text.slice(range.start.offset, range.end.offset)) &&
          plant(text, triple, range);
        if (!fault) continue;
        const graph = read(fault.text);
        const failures = schema.validate(graph, MAP).results[0]?.failures;
        const { line } = (fault.at && graph.locate(fault.at))?.start ?? range.start;
        graph.free();
        if (!failures) continue;
        failing++;
        const names = (failure) =>
          failure.predicate === fault.predicate || failure.alternatives?.flat().some(names);
        if (failures.length > 3 || !names(failures[0]) || failures[0].dataRange.start.line !== line)
          missed.push(
            `${file}:${range.start.line} ${fault.predicate} (${failures.length}) ${failures[0].message}`,
          );
      }
      sound.free();
    }
    t.diagnostic(`${failing - missed.length} of ${failing} found`);
    if (process.env.SHOW) console.log(missed.join("\n"));
    assert.ok(failing > 20 && missed.length <= 0.05 * failing, missed.join("\n"));
  });
}
