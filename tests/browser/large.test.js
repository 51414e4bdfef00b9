// Large inputs load and can be edited, and no view draws more of them than is in sight.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { DATA, NEEDS_DATA, readData } from "../package/support.js";
import * as ui from "./playground.js";

/** Room for a menu of 1,442 shapes and a long expression, and far less than all the rows would need. */
const MAX_ELEMENTS = 8000;

async function load(t, { schema, data, ...inputs }) {
  const page = await ui.visit(t, ui.linkTo(inputs));
  await ui.openFile(page, "Schema", schema);
  await ui.openFile(page, "Data", data);
  return page;
}

async function showsLittle(page, views) {
  for (const [name, expected] of Object.entries(views)) {
    await ui.openTab(page, name);
    await ui.shows(ui.region(page, "Views"), expected);
    assert.ok((await page.locator("*").count()) < MAX_ELEMENTS, name);
  }
}

test("20,000 people", NEEDS_DATA, async (t) => {
  const { generate } = await import(pathToFileURL(join(DATA, "workloads/generate.mjs")));
  const { expect, ...inputs } = generate("people", 20_000);
  const page = await load(t, inputs);
  await ui.counts(page, expect.conformant, expect.nonconformant);
  await ui.append(page, "Data", ":stranger a :Item .");
  await ui.counts(page, expect.conformant, expect.nonconformant + 1);
  await page.getByRole("listbox", { name: "Results" }).press("End");
  await showsLittle(page, {
    Results: /:stranger@:Person.*:stranger does not conform/,
    Typing: /20,002 nodes × 1 shape.*:stranger.*:stranger does not conform/,
    Graph: /The nearest \d+ of 20,002 nodes/,
  });
  await ui.saved(page);
  await page.reload();
  await ui.counts(page, expect.conformant, expect.nonconformant + 1);
});

test("the FHIR schema with a document", NEEDS_DATA, async (t) => {
  const page = await load(t, {
    schema: readData("fhir/fhir.shex"),
    data: readData("fhir/examples/appointment-example.ttl"),
    map: "{FOCUS fhir:nodeRole fhir:treeRoot}@START",
    base: "http://hl7.org/fhir/",
  });
  await ui.counts(page, 1, 0);
  await ui.append(page, "Schema", "\n<Added> {}");
  await ui.shows(ui.region(page, "Schema").locator(".note"), "1,442 shapes");
  await ui.append(page, "Data", '\n<Appointment/example> fhir:colour "red" .');
  await ui.counts(page, 0, 1);
  await showsLittle(page, {
    Results: /does not allow fhir:colour/,
    Typing: /× 1,442 shapes/,
    Graph: /The nearest \d+ of \d+ nodes/,
    Derivatives: /Step 0 of 21/,
  });
});
