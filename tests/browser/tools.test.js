// The schema tools and the translators.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as ui from "./playground.js";

const { PREFIX } = ui;
const openTool = (t, tool, inputs) => ui.visit(t, ui.linkTo(inputs, { view: "tools", tool }));

test("a schema is drafted from the data, and using it keeps the old one in a draft", async (t) => {
  const page = await ui.visit(t);
  await ui.append(page, "Schema", "# mine");
  await ui.openTab(page, "Tools");
  await ui.holds(page, "Output", /foaf:age xsd:integer \+/);
  await ui.press(page, "Use as the schema");
  await ui.counts(page, 3, 0);
  await ui.press(page, "Drafts");
  await ui
    .button(page, /^People/)
    .nth(1)
    .click();
  await ui.holds(page, "Schema", /# mine$/);
});

test("a comparison's counterexample opens as data, which the second schema refuses", async (t) => {
  const inputs = { schema: `${PREFIX}:S { :p IRI * }`, data: "# mine" };
  const page = await openTool(t, "compare", inputs);
  const comparison = ui.stage(page, "Comparison");
  await ui.press(page, "start from a copy");
  await ui.shows(comparison, /^Safe.*1 shape unchanged/);
  await ui.append(page, "Second schema", " }");
  await ui.problems(page, "Second schema").waitFor();
  await ui.write(page, "Second schema", `${PREFIX}:S { :p IRI ? }`);
  await ui.shows(comparison, /^Breaking.*:S narrower/);
  await ui.press(page, "Open as data");
  await ui.counts(page, 0, 1);
  await ui.shows(ui.rows(page), /has 2 :p values/);
  await ui.press(page, "Undo");
  await ui.holds(page, "Data", inputs.data);
  await ui.holds(page, "Schema", inputs.schema);
});

test("classes say which shapes are sure to be polynomial, and point at overlaps", async (t) => {
  const schema = `${PREFIX}:Easy { :p . }\n:Hard { ( :p @:Easy ; :q . | :p IRI ; :q IRI ) * }`;
  const page = await openTool(t, "classes", { schema });
  await ui.shows(page.locator("tbody tr:first-child"), [":Hard no yes no no", ":Easy yes yes yes yes"]);
  await ui.shows(page.locator("tbody .place"), /^3:11 3:30/);
});

test("a schema is converted, and a shape becomes SPARQL unless it is recursive", async (t) => {
  const schema = `${PREFIX}:Flat { :p IRI }\n:Loop { :q @:Loop }`;
  const page = await openTool(t, "sparql", { schema });
  await ui.holds(page, "Output", /SELECT.*\?node/);
  assert.equal((await ui.downloadBy(page, "Download the output")).name, "query.rq");
  await page.getByRole("combobox", { name: "Shape" }).selectOption(":Loop");
  await ui.shows(page.locator(".problems"), /^3:9 .*recursion/);
  await ui.chooseTool(page, "convert");
  await ui.holds(page, "Output", /"type": "Schema"/);
  assert.equal(JSON.parse((await ui.downloadBy(page, "Download the output")).text).shapes.length, 2);
});

test("OCL becomes ShEx, SHACL or SPIN, and what is left out is named in place", async (t) => {
  const ocl = "context P inv adult: self.age >= 18\ncontext P inv sum: self.a + self.b < 3";
  const page = await openTool(t, "ocl", {
    ocl,
    data: `${PREFIX}:a :age 17 . :b :age 18 .`,
    map: ":a@:P, :b@:P",
  });
  await ui.shows(ui.problems(page, "OCL").locator(".place"), /^2:\d+$/);
  for (const [target, expected] of [
    ["SHACL", /sh:minInclusive 18/],
    ["SPIN", /spin:constraint/],
    ["ShExC", /MININCLUSIVE 18/],
  ]) {
    await ui.choose(page, target);
    await ui.holds(page, "Output", expected);
  }
  await ui.press(page, "Use as the schema");
  await ui.counts(page, 1, 1);
});

test("the selected node is shown as an object, as its matched triples, and transformed", async (t) => {
  const page = await openTool(t, "match", { schema: `${PREFIX}:S { :p IRI }`, data: `${PREFIX}:n :p 1 .` });
  await page.getByText("This node does not conform.").waitFor();
  await ui.press(page, "Open an example");
  await ui.shows(ui.stage(page, "Matched triples"), /:patient1 :sex "F".*:sex \["F" "M"\] \?/);
  await ui.holds(page, "Output", /:systolic 135/);
  await ui.chooseTool(page, "object");
  await ui.holds(page, "Object", /"name": "Doe, Jane",\s+"sex": "F",\s+"reading": \[/);
  await ui.holds(page, "Types", /sex\?: "F" \| "M";\s+reading: Reading\[\];/);
  await ui.chooseTool(page, "transform");
  await ui.holds(page, "Output", /c:given "Jane"[^]*c:high 135 ;\s+c:low 85/);
  await ui.append(page, "Second schema", "start = { c:ward . %Map:{ v:ward %} }");
  await ui.shows(ui.problems(page, "Second schema"), /the variable v:ward is not bound/);
});

test("an object's types are its shape's and those that it needs, and a failing node leads to one that conforms", async (t) => {
  const schema = `${PREFIX}start = @:Card
    :Note { :text LITERAL }
    :Tag { :name LITERAL }
    :TagBase EXTENDS @:Tag { :root LITERAL }
    :Card { :Note ["Tag"] ; :part @:Part * }
    :Part { :of @:Card ? }`;
  const page = await openTool(t, "object", {
    schema,
    data: `${PREFIX}:a :Note "Tag" .`,
    map: ":a@:Card, :b@:Card",
  });
  const declared = async () => (await ui.textIn(page, "Types")).match(/(?<=^export \w+ )\w+/gm);
  await ui.press(page, "try :a");
  await ui.holds(page, "Object", /"Note": "Tag"/);
  await ui.eventually(declared, ["Card", "Part"]);
  await page.getByRole("combobox", { name: "Shape" }).selectOption("START");
  await ui.eventually(declared, ["Start", "Card", "Part"]);
  await ui.choose(page, "All shapes");
  await ui.holds(page, "Types", /^export interface Note /m);
});
