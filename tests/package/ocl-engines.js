// Runs each target of `fromOcl` on an engine of its own. Each gives the instances of :C that break the invariants.
import { Graph, Schema } from "dshex";
import { Parser, Store } from "n3";
import ShaclValidator from "rdf-validate-shacl";

import { load } from "./oxigraph.js";

const SH = "http://www.w3.org/ns/shacl#";

export const namespace = "http://example.org/";

const names = (iris) => [...new Set(iris)].map((iri) => iri.slice(namespace.length)).sort();
const valuesOf = (quads, iri) =>
  quads.filter(({ predicate }) => predicate.value === iri).map(({ object }) => object.value);

export const engines = {
  shexc(text, data) {
    const map = `{FOCUS a <${namespace}C>}@<${namespace}C>`;
    const { results } = Schema.parse(text, { dialect: "shex2" }).validate(Graph.parse(data), map, {
      explain: false,
    });
    return names(results.filter(({ status }) => status === "nonconformant").map(({ node }) => node));
  },

  // The engine knows the core of SHACL, so the queries of SPARQL constraints run on Oxigraph.
  async shacl(text, data) {
    const shapes = new Parser().parse(text);
    const core = shapes.filter(({ predicate }) => predicate.value !== `${SH}sparql`);
    const { results } = await new ShaclValidator(new Store(core)).validate(
      new Store(new Parser().parse(data)),
    );
    const rows = valuesOf(shapes, `${SH}select`).flatMap((query) => load(data).query(query));
    return names([
      ...results.map(({ focusNode }) => focusNode.value),
      ...rows.map((row) => row.get("this").value),
    ]);
  },

  spin(text, data) {
    const [store, queries] = [load(data), valuesOf(new Parser().parse(text), "http://spinrdf.org/sp#text")];
    const instances = store
      .query(`SELECT ?this { ?this a <${namespace}C> }`)
      .map((row) => row.get("this").value);
    return names(
      instances.filter((iri) => queries.some((query) => store.query(`${query} VALUES ?this { <${iri}> }`))),
    );
  },
};
