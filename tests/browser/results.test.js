// Results, with their marks, checklist and repairs, and typings as a table and as a picture.
import assert from "node:assert/strict";
import { test } from "node:test";
import * as ui from "./playground.js";

const { PREFIX } = ui;
const repairs = (page) => page.locator('.repairs[aria-busy="false"] > li');

test("results are filtered by verdict and by text, and chosen by keyboard", async (t) => {
  const page = await ui.visit(t);
  const names = ui.rows(page).locator("b");
  await ui.choose(page, "Nonconformant 1");
  await ui.shows(names, [":mary"]);
  await ui.choose(page, "Conformant 2");
  await ui.shows(names, [":john", ":bob"]);
  await page.getByLabel("Filter results").fill("BO");
  await ui.shows(names, [":bob"]);
  await page.getByLabel("Filter results").fill("");
  await page.getByRole("listbox", { name: "Results" }).press("ArrowDown");
  await ui.shows(ui.verdict(page), ":bob conforms to :Person");

  await ui.choose(page, "All 3");
  await ui.write(page, "Shape map", ":bob@!:Person, :mary@!:Person");
  await ui.shows(ui.rows(page).locator(".badge"), ["was expected to fail", "as expected"]);
});

test("a failure or a constraint that is selected is marked in both texts", async (t) => {
  const page = await ui.visit(t);
  const failures = page.locator(".failure .choosable");
  await ui.shows(failures, /has 2 foaf:age values.*has no foaf:name/);
  await ui.marks(page, "foaf:age xsd:integer", "65");
  await failures.last().click();
  await ui.marks(page, "foaf:name xsd:string +", ":mary");

  const checklist = page.getByRole("list", { name: "Checklist" });
  await ui.shows(checklist.locator(".badge"), ["broken", "missing", "unused"]);
  await ui.rows(page).first().click();
  await ui.shows(checklist.locator(".badge"), ["satisfied", "satisfied", "satisfied"]);
  await ui.press(checklist, /foaf:knows/);
  await ui.marks(page, "foaf:knows @:Person *", "foaf:knows :bob");
});

test("a repair is shown as a change, applied with a click, and undone like any edit", async (t) => {
  const page = await ui.visit(t);
  const before = await ui.textIn(page, "Data");
  await ui.shows(repairs(page).first().locator("del"), "− :mary foaf:age 50, 65 .");
  await ui.shows(repairs(page).first().locator("ins"), /^\+ :mary foaf:age \d\d ; \+ foaf:name "\w+" \.$/);
  for (const undo of [() => page.keyboard.press("ControlOrMeta+z"), () => ui.press(page, "Undo")]) {
    await ui.press(repairs(page).first(), "Apply");
    await ui.counts(page, 3, 0);
    await undo();
    await ui.counts(page, 2, 1);
    assert.equal(await ui.textIn(page, "Data"), before);
  }
});

test("a repair leaves the rest of the text as it was written", async (t) => {
  const page = await ui.visit(t);
  for (const [shape, before, after] of [
    ["{ :p [1 3]* }", ":a :p 1, 2, 3 .", ":a :p 1, 3 ."],
    ["CLOSED { :p . }", ":a :p 1 ; # kept\n  :other 2 .", ":a :p 1 # kept\n   ."],
    ["CLOSED { :p . }", ':a :other "; ." ; :p 1 .', ":a :p 1 ."],
    ["CLOSED { :p . }", ":a :other [ :x ( 1 2 ) ] .\n:a :p 1 .", ":a :p 1 ."],
    ["{ :p { :q [1] } }", ":a :p [] .", ":a :p [ :q 1 ] ."],
    ["{ :p [1] }", ":b :p 2 .", ":b :p 2 .\n:a :p 1 .\n"],
    ["CLOSED { :height { :x [1] } }", ":a :heigth [ :x 1 ] .", ":a :height [ :x 1 ] ."],
  ]) {
    await ui.follow(page, ui.linkTo({ schema: `${PREFIX}:S ${shape}`, data: PREFIX + before, map: ":a@:S" }));
    await ui.press(repairs(page).first(), "Apply");
    await ui.counts(page, 1, 0);
    assert.equal(await ui.textIn(page, "Data"), PREFIX + after);
  }
});

test("a failure is marked in JSON-LD and in RDF/XML, which become Turtle to be repaired, and come back", async (t) => {
  const page = await ui.visit(t);
  const json = {
    "@context": { "@vocab": "http://example.org/", unused: "http://example.org/unused/" },
    "@id": "http://example.org/a",
    p: 2,
    q: [{ r: 'a "b"\n' }, { "@id": "_:x/y", r: { "@id": "_:x/y" } }],
  };
  const xml = `<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#" xmlns="http://example.org/">
    <T rdf:about="http://example.org/a"><p xml:lang="en">2</p></T></rdf:RDF>`;
  for (const [data, markedAsWritten, marked, turtle] of [
    [
      JSON.stringify(json),
      '"p":2',
      ":p 2",
      ':a :p 2 ;\n\t:q _:b0 , _:n7 .\n_:b0 :r "a \\"b\\"\\n" .\n_:n7 :r _:n7 .\n',
    ],
    [xml, '<p xml:lang="en">2</p>', ':p "2"@en', ':a a :T ;\n\t:p "2"@en .\n'],
  ]) {
    await ui.follow(page, ui.linkTo({ schema: `${PREFIX}:S { :p [1] }`, data, map: ":a@:S" }));
    await ui.marks(page, [":p [1]"], [markedAsWritten]);
    await ui.press(page, "Convert to Turtle");
    await ui.holds(page, "Data", `@prefix : <http://example.org/> .\n${turtle}`);
    await ui.press(page, "Undo");
    await ui.holds(page, "Data", data);
    // An answer about the Turtle would take the button away in the middle of the click.
    await ui.counts(page, 0, 1);
    await ui.press(page, "Convert to Turtle");
    await ui.marks(page, ":p [1]", marked);
    await ui.press(repairs(page).first(), "Apply");
    await ui.counts(page, 1, 0);
  }
});

test("a schema that is pasted beside an old map leads on to its start shape, with long names and lists cut short", async (t) => {
  const page = await ui.visit(t);
  const constraints = Array.from({ length: 7 }, (_, at) => `<p${at}> .`).join(" ; ");
  await ui.write(page, "Schema", `BASE <http://example.org/shapes/> start = @<S> <S> { ${constraints} }`);
  await ui.write(page, "Data", "<http://example.org/a/long/way/down/to/the/node> <p> 1 .");
  await ui.shows(page.locator(".trouble"), /^The shape map has an error.*Clear the map$/);
  await ui.press(page, "Clear the map");
  await ui.shows(ui.region(page, "Views"), /every subject is checked against the start shape/);
  await ui.shows(ui.rows(page).locator("code"), "<…/a/long/way/down/to/the/node>@START");
  await ui.eventually(() => page.locator(".failure").count(), 5);
  await ui.press(page, "Show all 7 failures");
  await ui.eventually(() => page.locator(".failure").count(), 7);
  await ui.openTab(page, "Typing");
  await ui.shows(page.getByRole("columnheader"), ["Node", "<S>"]);
});

test("on a phone the first screen has the failure, which leads to the results", async (t) => {
  const page = await ui.visit(t, "", { viewport: { width: 390, height: 700 } });
  const isInSight = (locator) => locator.evaluate((it) => it.getBoundingClientRect().bottom < innerHeight);
  const glance = ui.button(page, /:mary has 2 foaf:age values.*more failure/);
  assert.deepEqual([await isInSight(glance), await isInSight(ui.verdict(page))], [true, false]);
  await glance.click();
  assert.equal(await isInSight(ui.verdict(page)), true);
});

test("with no shape map every node is tried against every shape, and each cell says why", async (t) => {
  const page = await ui.visit(t);
  await ui.append(page, "Schema", ":Aged { foaf:age . + }");
  await ui.write(page, "Shape map", "");
  const grid = page.getByRole("grid");
  await ui.shows(grid.getByRole("columnheader"), ["Node", ":Person", ":Aged"]);
  const cells = await grid.getByRole("img").evaluateAll((all) => all.map((it) => it.ariaLabel !== "no"));
  assert.deepEqual(cells, [true, true, true, true, false, true]);
  await grid.getByRole("gridcell").last().click();
  await ui.shows(ui.verdict(page), ":mary conforms to :Aged");
  await grid.press("ArrowLeft");
  await ui.shows(ui.region(page, "Explanation"), /^:mary does not conform to :Person.*has no foaf:name/);
  await page.getByLabel("Filter nodes").fill("bob");
  await ui.shows(grid.getByRole("rowheader"), [":bob"]);
});

test("the picture labels nodes with their shapes, and marks the arcs that fail", async (t) => {
  const page = await ui.visit(t, "#example=issues");
  await ui.openTab(page, "Graph");
  const card = (name) => ui.button(page.getByRole("group", { name: "The graph" }), new RegExp(`^${name}`));
  assert.match(await card(":issue1").textContent(), /✓ :Issue/);
  assert.match(await card(":issue3").textContent(), /✗ :Issue.*✗ :closedOn missing/);
  assert.deepEqual(await page.locator(".arc.fails text").allTextContents(), ["✗ :reporter"]);
  await card(":issue4").press("Enter");
  await ui.shows(ui.region(page, "Explanation"), /^:issue4 does not conform to :Issue.*Night Owl/);
  await ui.append(page, "Data", ":issue2 :blocks :issue2 .");
  await ui.eventually(() => card(":issue2").textContent(), /:blocks ↻ itself/);

  await page.setViewportSize({ width: 900, height: 600 });
  const overflows = () => page.locator(".picture").evaluate((it) => it.scrollHeight > it.clientHeight);
  await ui.eventually(overflows, true);
  await ui.press(page, "Show the whole picture");
  await ui.eventually(overflows, false);
});
