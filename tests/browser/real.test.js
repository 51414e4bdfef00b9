// On real data, each view leads to the fault.
import assert from "node:assert/strict";
import { test } from "node:test";
import { NEEDS_DATA, readData, readDataJson } from "../package/support.js";
import * as ui from "./playground.js";

const views = (page) => ui.region(page, "Views");
const stepper = (page) => page.getByRole("group", { name: "Steps", exact: true });

test("a misspelt predicate deep in a FHIR document", NEEDS_DATA, async (t) => {
  const data = readData("fhir/examples/encounter-example-f003-abscess.ttl");
  const page = await ui.visit(
    t,
    ui.linkTo({
      schema: readData("fhir/fhir.shex"),
      data: data.replace("fhir:display", "fhir:dispaly"),
      map: "{FOCUS fhir:nodeRole fhir:treeRoot}@START",
    }),
  );
  await ui.press(page, "Step through");
  await ui.shows(
    page.getByRole("list", { name: "References stepped into" }),
    /fhir:coding\[1\] of .*@<Coding>$/,
  );
  await ui.shows(stepper(page), /Step 3 of 3/);
  await ui.shows(views(page), /fhir:dispaly \[ … \] No constraint has this predicate/);

  await ui.openTab(page, "Typing");
  await ui.shows(page.getByRole("columnheader").nth(1), "<Coding>");
  await ui.shows(views(page), /does not conform to <Coding>.*did you mean fhir:display/);

  await ui.openTab(page, "Graph");
  await ui.shows(views(page), /The way to what fails.*✗ fhir:dispaly/);

  await ui.openTab(page, "Results");
  await ui.shows(views(page), /REPAIRS Change fhir:dispaly to fhir:display/);
  await ui.button(page, "Apply").first().click();
  await ui.counts(page, 1, 0);
});

test(
  "a Wikidata item has labels, and the triples that its shape ignores are folded",
  NEEDS_DATA,
  async (t) => {
    const { schema, data, map } = readDataJson("real-world/validations.json").find(
      ({ name }) => name === "wikidata-E502-Q736809",
    );
    const [shexc, turtle] = [schema, data].map((path) => readData(`real-world/${path}`));
    const page = await ui.visit(
      t,
      ui.linkTo({ schema: shexc, data: turtle, map, base: "http://example.org/base/" }),
    );
    await ui.shows(views(page), /the p:P31 \(instance of\) statement of wd:Q736809 \(Tahlequah\) has ps:P31/);

    await ui.press(page, "Step through");
    await ui.shows(stepper(page), /Step 2 of 9/);
    await ui.shows(page.getByRole("region", { name: "Steps taken" }), /Derivatives 9 /);
    await ui.shows(ui.region(page, "Triples"), /302 triples that the shape does not mention/);
    await ui.press(page, "Show them");
    await ui.shows(stepper(page), / of 311/);
    await ui.shows(page.getByRole("region", { name: "Steps taken" }), /Derivatives 9 /);
  },
);

test("failures are counted by constraint, the commonest first", async (t) => {
  const people = ["", "", "", ":name 1 ;", ':name "Ann" ;'].map((name, at) => `:n${at} ${name} a :P .`);
  const inputs = { schema: `${ui.PREFIX}:S { :name ["Ann"] }`, data: ui.PREFIX + people.join("\n") };
  const page = await ui.visit(t, ui.linkTo({ ...inputs, map: "{FOCUS a :P}@:S" }));
  await ui.choose(page, "By constraint");
  const groups = page.getByRole("list", { name: "Failures by constraint" });
  await ui.shows(groups, /^3 :name \["Ann"\] .* in :S .*:n0 has no :name.* 1 :name \["Ann"\]/);
  await groups.getByRole("button", { expanded: false }).click();
  await ui.shows(groups, /:n3 has :name 1/);
});

test("what is odd in the data is read, and shown as a warning", async (t) => {
  const inputs = { schema: "<S> { <p> . }", data: "<a> <p> <http://example.org/a#b#c> .", map: "<a>@<S>" };
  const page = await ui.visit(t, ui.linkTo(inputs));
  await ui.counts(page, 1, 0);
  assert.equal(await ui.problems(page, "Data").getByRole("img", { name: "warning" }).count(), 1);
  await ui.shows(ui.problems(page, "Data"), /a#b#c/);
});
