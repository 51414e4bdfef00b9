// Runs shex.js, which `build.sh` installs where NODE_PATH points.
import { createRequire } from "node:module";
import { type Results, order, reportOn } from "./protocol.js";

const require = createRequire(import.meta.url);
const { ShExValidator } = require("@shexjs/validator");
const { rdfjsDB } = require("@shexjs/neighborhood-rdfjs");
const { Start } = require("@shexjs/term");
const parser = require("@shexjs/parser");
const N3 = require("n3");

const { base, focus } = order;

await reportOn(() => {
  const schema = parser.construct(base, {}, { index: true }).parse(order.schema);
  return (data): Results => {
    const store = new N3.Store(new N3.Parser({ baseIRI: base }).parse(data));
    const nodes: { id: string }[] = store.getSubjects(focus.predicate, focus.object, null);
    const map = nodes.map(({ id }) => ({ node: id, shape: focus.shape ?? Start }));
    return new ShExValidator(schema, rdfjsDB(store), { repairs: false }).validateShapeMap(map);
  };
});
