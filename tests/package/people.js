// The paper's first example, and short ways to ask about small texts.
import assert from "node:assert/strict";
import { Graph, Schema, ShexError } from "dshex";
import { PREFIXES } from "./support.js";

const DECLARATIONS = ["", "foaf", "xsd"].map((name) => `PREFIX ${name}: <${PREFIXES[name]}>\n`).join("");

export const PERSON = `${DECLARATIONS}:Person {
  foaf:age xsd:integer ;
  foaf:name xsd:string + ;
  foaf:knows @:Person *
}
`;

export const PEOPLE = `${DECLARATIONS}:john foaf:age 23 ; foaf:name "John" ; foaf:knows :bob .
:bob foaf:age 34 ; foaf:name "Bob", "Robert" .
:mary foaf:age 50, 65 .
`;

export const EVERYONE = ":john@:Person, :bob@:Person, :mary@:Person";

export const schemaOf = (source, options) => Schema.parse(source, { prefixes: PREFIXES, ...options });
export const graphOf = (source, options) => Graph.parse(source, { prefixes: PREFIXES, ...options });

/** A report's verdicts as a string, with + for conformant and - for nonconformant. */
export const signs = ({ results }) =>
  results.map(({ status }) => (status === "conformant" ? "+" : "-")).join("");

export const verdicts = (schema, data, map, options) =>
  signs(schemaOf(schema, options).validate(graphOf(data), map));

export const assertStillWorks = () => assert.equal(verdicts(PERSON, PEOPLE, EVERYONE), "++-");

/** The `ShexError` that `work` throws. */
export function errorOf(work) {
  try {
    work();
  } catch (error) {
    assert.ok(error instanceof ShexError, error);
    return error;
  }
  assert.fail(`no error from ${work}`);
}
