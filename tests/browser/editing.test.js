// The editors: validating as one types, diagnostics, completion, files and imports.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as ui from "./playground.js";
import { listen } from "./support.js";

const { PREFIX } = ui;

test("it opens on the paper's Person example, with a failure showing", async (t) => {
  const page = await ui.visit(t);
  await ui.counts(page, 2, 1);
  await ui.shows(ui.rows(page).locator("code"), [":john@:Person", ":bob@:Person", ":mary@:Person"]);
  const signs = await ui
    .rows(page)
    .getByRole("img")
    .evaluateAll((all) => all.map((it) => it.ariaLabel));
  assert.deepEqual(signs, ["conformant", "conformant", "nonconformant"]);
  await ui.shows(ui.verdict(page), ":mary does not conform to :Person");
});

test("it validates as one types, and an error in any text is placed and then forgotten", async (t) => {
  const page = await ui.visit(t);
  await ui.counts(page, 2, 1);
  for (const [name, addition, place] of [
    ["Schema", ":S { :p ) }", "10:9"],
    ["Data", ":x :y ; .", "12:7"],
    ["Shape map", ", :bob@:Nobody", "1:50"],
  ]) {
    await ui.append(page, name, addition);
    await ui.shows(ui.problems(page, name).locator(".place"), new RegExp(`^${place}`));
    await ui.region(page, name).locator(".cm-lintRange-error").first().waitFor();
    await ui.shows(page.locator(".trouble"), new RegExp(`^The ${name.toLowerCase()} has an error`));
    await ui.shows(page.locator(".status .summary"), "No verdicts");
    await page.keyboard.press("ControlOrMeta+z");
    await ui.counts(page, 2, 1);
    await ui.problems(page, name).waitFor({ state: "detached" });
  }
  await ui.append(page, "Data", ":bob foaf:age 35 .");
  await ui.counts(page, 0, 3);
});

test("the paper's own syntax is read, with a warning in place", async (t) => {
  const page = await ui.visit(t);
  const prefixes = (await ui.textIn(page, "Schema")).split("\n\n")[0];
  const shape = ":Person {\n  foaf:age xsd:integer\n, foaf:name xsd:string+\n, foaf:knows @:Person*\n}";
  await ui.write(page, "Schema", `${prefixes}\n${shape}`);
  await ui.problems(page, "Schema").getByRole("img", { name: "warning" }).first().waitFor();
  await ui.shows(page.locator(".cm-lintRange-warning").first(), ",");
  await ui.counts(page, 2, 1);
});

test("a click declares a missing prefix", async (t) => {
  const inputs = {
    schema: `${PREFIX}:S { :p xsd:integer }`,
    data: `${PREFIX}:a :p "1"^^xsd:integer .`,
    map: ":a@:S",
  };
  const page = await ui.visit(t, ui.linkTo(inputs));
  for (const name of ["Schema", "Data"]) {
    await ui.press(ui.problems(page, name), "Declare xsd:");
    await ui.holds(page, name, /xsd: <http:\/\/www.w3.org\/2001\/XMLSchema#>/);
  }
  await ui.counts(page, 1, 0);
});

test("keywords, labels, strings and comments each have a colour", async (t) => {
  const page = await ui.visit(t, ui.linkTo({ schema: `${PREFIX}:S CLOSED { :p ["v" 12] } # note` }));
  const colours = new Set();
  for (const token of ["CLOSED", ":S", '"v"', "12", "# note"]) {
    const span = ui.editor(page, "Schema").getByText(token, { exact: true }).last();
    colours.add(await span.evaluate((it) => getComputedStyle(it).color));
  }
  assert.equal(colours.size, 5);
});

test("prefixes, labels, predicates, nodes and keywords are completed", async (t) => {
  const page = await ui.visit(t);
  await ui.counts(page, 2, 1);
  for (const [name, lead, typed, offered, ending = offered] of [
    ["Schema", "\nPREFIX ", "sko", "skos:", "PREFIX skos: <http://www.w3.org/2004/02/skos/core#>"],
    ["Schema", "\n:S ", "CLO", "CLOSED"],
    ["Schema", " { ", "foaf:kn", "foaf:knows"],
    ["Schema", " ", "@:Pe", ":Person", "@:Person"],
    ["Data", ":bob ", "foaf:na", "foaf:name"],
    ["Shape map", ", ", ":jo", ":john"],
  ]) {
    await ui.append(page, name, lead);
    await page.keyboard.type(typed);
    await page
      .locator(".cm-tooltip-autocomplete:not(.cm-tooltip-autocomplete-disabled)")
      .getByText(offered, { exact: true })
      .click();
    await ui.eventually(async () => (await ui.textIn(page, name)).slice(-ending.length), ending);
  }
});

test("F12 and Ctrl+click go to a shape's definition", async (t) => {
  const page = await ui.visit(t, ui.linkTo({ schema: `${PREFIX}:A { :p @:B }\n\n:B {}\n`, map: "1@:A" }));
  const line = page.locator(".pane-schema .cm-focused .cm-lineNumbers .cm-activeLineGutter");
  await ui
    .editor(page, "Schema")
    .getByText("@:B")
    .click({ modifiers: ["ControlOrMeta"] });
  await ui.shows(line, "4");
  await ui.editor(page, "Shape map").focus();
  await page.keyboard.press("End");
  await page.keyboard.press("F12");
  await ui.shows(line, "2");
});

test("lines that arrive at once at the end of a long text change nothing above them", async (t) => {
  const data = "# a line\n".repeat(2000);
  const page = await ui.visit(t, ui.linkTo({ data }));
  await ui.append(page, "Data", "# one\n# two");
  assert.equal((await ui.downloadOf(page, "Data")).text, `${data}# one\n# two`);
});

test("XML is opened in the code page that it declares", async (t) => {
  const page = await ui.visit(t);
  const xml = `<?xml version="1.0" encoding="windows-1252"?><!-- caf\xE9 \x80 -->`;
  await ui.openFile(page, "Data", Buffer.from(xml, "latin1"));
  await ui.holds(page, "Data", /café €/);
});

test("files are opened, dropped and downloaded, and one that is no text changes nothing", async (t) => {
  const page = await ui.visit(t);
  await ui.openFile(page, "Schema", Buffer.from(`\ufeff${PREFIX}:Person {\r\n:née . }`, "utf16le"));
  await ui.counts(page, 0, 3);

  const data = `${PREFIX}:bob :née "Ünal" .`;
  const file = { name: "mine.ttl", text: data };
  await ui.drop(ui.region(page, "Views"), file);
  await ui.shows(ui.notice(page), /drop it on the editor/);
  await ui.drop(ui.region(page, "Data").locator("header"), file);
  await ui.counts(page, 1, 2);
  await ui.press(page, "Undo");
  await ui.holds(page, "Data", /:mary/);
  await ui.drop(ui.editor(page, "Data"), file);
  await ui.counts(page, 1, 2);

  await ui.openFile(page, "Data", [0x3a, 0xe9, 0x20]);
  await ui.shows(ui.notice(page), /file.txt could not be read as text/);
  assert.deepEqual(await ui.downloadOf(page, "Data"), { name: "data.ttl", text: data });
  assert.equal((await ui.downloadOf(page, "Schema")).text, `${PREFIX}:Person {\n:née . }`);
  const report = JSON.parse((await ui.downloadBy(page, "Download the report")).text);
  assert.deepEqual(
    report.results.map(({ status }) => status),
    ["nonconformant", "conformant", "nonconformant"],
  );
});

test("an import is supplied by hand, and fetched only on request", async (t) => {
  const asked = [];
  const other = await listen(({ url }, response) => {
    asked.push(url);
    response.writeHead(200, { "access-control-allow-origin": "*" }).end(`${PREFIX}:T [2]`);
  });
  t.after(other.close);
  const iri = `${other.origin}/t.shex`;
  const inputs = {
    schema: `${PREFIX}IMPORT <${iri}>\n:S { :p @:T }`,
    data: `${PREFIX}:a :p 1 .`,
    map: ":a@:S",
  };
  const page = await ui.visit(t, ui.linkTo(inputs), { allowedOrigin: other.origin });
  await ui.press(page, "Supply it…");
  await ui.write(page, `Text of ${iri}`, `${PREFIX}:T [1]`);
  await ui.counts(page, 1, 0);
  assert.deepEqual(asked, []);
  await ui.press(page, `Fetch ${iri}`);
  await ui.counts(page, 0, 1);
  assert.deepEqual(asked, ["/t.shex"]);
  assert.deepEqual(await ui.downloadBy(page, `Download ${iri}`), { name: "t.shex", text: `${PREFIX}:T [2]` });

  await ui.press(page, "Undo");
  await ui.counts(page, 1, 0);
  await ui.press(page, `Remove ${iri}`);
  await ui.press(page, "Undo");
  await ui.holds(page, `Text of ${iri}`, `${PREFIX}:T [1]`);
});

test("a JSON-LD context, a base and the closed reading are set under the options", async (t) => {
  const context = ui.address("context.jsonld");
  const data = JSON.stringify({ "@context": context, "@id": "a", p: 1, q: 2 });
  const page = await ui.visit(t, ui.linkTo({ schema: `${PREFIX}:S { :p . }`, data, map: ":a@:S" }));
  await ui.press(page, "Supply it…");
  await ui.write(page, `Text of ${context}`, '{ "@context": { "@vocab": "http://example.org/" } }');
  await ui.counts(page, 0, 1);
  await page.getByLabel("Base IRI").fill("http://example.org/");
  await ui.counts(page, 1, 0);
  await page.getByLabel("Read every shape as CLOSED").check();
  await ui.counts(page, 0, 1);
  assert.ok(!page.fetched.includes(context));
});

test("an editor's menu works by keyboard, and closes on Escape or on leaving it", async (t) => {
  const page = await ui.visit(t, ui.linkTo({ schema: "<S>{<p> .}" }));
  const [more, actions] = [ui.button(page, "More for the Schema"), page.locator(".menu > div button")];
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await more.press("Enter");
  await ui.shows(actions, ["Load from the web…", "Download", "Format"]);
  await press("Tab", "Escape");
  await ui.shows(actions, []);
  await press("Enter");
  await actions.first().waitFor();
  await press("Tab", "Tab", "Tab", "Enter");
  await ui.holds(page, "Schema", "<S> {\n  <p> .\n}\n");
  await more.click();
  await actions.first().waitFor();
  await ui.editor(page, "Data").click();
  await ui.shows(actions, []);
});
