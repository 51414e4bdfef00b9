// Runs shex.js, which `build.sh` installs where NODE_PATH points.
import { createRequire } from "node:module";
import { order, reportOn } from "./protocol.js";

const require = createRequire(import.meta.url);
const { ShExValidator } = require("@shexjs/validator");
const { rdfjsDB } = require("@shexjs/neighborhood-rdfjs");
const { Start } = require("@shexjs/term");
const parser = require("@shexjs/parser");
const N3 = require("n3");

const { base } = order;

await reportOn((shexc) => {
  const schema = parser.construct(base, {}, { index: true }).parse(shexc);
  return ({ data, focus }) => {
    const store = new N3.Store(new N3.Parser({ baseIRI: base }).parse(data));
    const map = Array.isArray(focus)
      ? focus.map(({ node, shape }) => ({ node, shape }))
      : store
          .getSubjects(focus.predicate, focus.object, null)
          .map(({ id }: { id: string }) => ({ node: id, shape: focus.shape ?? Start }));
    return new ShExValidator(schema, rdfjsDB(store), { repairs: false }).validateShapeMap(map);
  };
});
