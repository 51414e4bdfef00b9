// `dshex types`, `extract` and `transform`.
import { table } from "./support.js";

const HEAD = "PREFIX : <http://example.org/>\nPREFIX Map: <http://shex.io/extensions/Map/#>\n";
const FILES = {
  "in.shex": `${HEAD}:S { :name LITERAL %Map:{ :name %} }`,
  "out.shex": `${HEAD}:T { :label . %Map:{ :name %} ;\n  :by . %Map:{ :author %} }`,
  "data.ttl": `${HEAD}:a :name "A" ; :other 1 . :b :name :a .`,
};
const TRANSFORM = "transform -s in.shex -n :a --shape :S --to out.shex";

table(FILES, [
  ["types in.shex", 0, /^export interface S \{$/m],
  [
    "extract -s in.shex -n :a --shape :S --output ntriples data.ttl",
    0,
    '<http://example.org/a> <http://example.org/name> "A" .\n',
    "1 triple for 1 conformant result\n",
  ],
  ["extract -s in.shex -m :a@:S,:b@:S data.ttl", 1, /\n:a :name "A" \.\n$/, /; 1 nonconformant left out\n$/],
  ["extract -s in.shex -m :a@:T data.ttl", 2, "", /^--map:1:4: error/],
  [`${TRANSFORM} --root :c --variable :author=7 data.ttl`, 0, /\n:c :label "A" ;\n\s+:by 7 \.\n$/],
  [
    `${TRANSFORM} --root mailto:c@example.org --variable :author=7 data.ttl`,
    0,
    /\n<mailto:c@example.org> :label/,
  ],
  [
    `${TRANSFORM} --root tag:example.org,2020:c --variable :author=7 data.ttl`,
    0,
    /\n<tag:example.org,2020:c> :label/,
  ],
  [`${TRANSFORM.replace(":a", "{FOCUS<absent>:a}")} data.ttl`, 2, "", /--node must name one node, and not 0/],
  [`${TRANSFORM} data.ttl`, 2, "", /^out\.shex:4:9: error: .*:author/],
  [`${TRANSFORM} --variable :author=me data.ttl`, 2, "", /--variable :author needs one term/],
  [`${TRANSFORM.replace(":a", ":b")} data.ttl`, 2, "", /^in\.shex:3:6: error: the node does not conform/],
]);
