// The playground with data that it fetches, from stand-ins for Wikidata and for an endpoint.
import assert from "node:assert/strict";
import { test } from "node:test";
import { WD, recordedPages, standInFor } from "../live/servers.js";
import { NEEDS_DATA, readData } from "../package/support.js";
import {
  PREFIX,
  append,
  button,
  counts,
  downloadBy,
  eventually,
  fromMenu,
  holds,
  openTab,
  press,
  region,
  rows,
  saved,
  shows,
  verdict,
  visit,
  write,
} from "./playground.js";

const source = (page) => page.getByRole("combobox", { name: "Where the data is" });
const trouble = (page) => page.locator(".trouble");
const queries = (server) => server.requests.filter(({ query }) => query);
const LABELS = `PREFIX wd: <${WD}> PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
  wd:P31 rdfs:label "instance of"@en . wd:P279 rdfs:label "subclass of"@en .`;
const PEOPLE = `${PREFIX} :ann a :P ; :age 31 ; :knows :bob ; :home [ :city "Oslo" ] . :bob a :P ; :age 7, 8 ; :pet :rex .`;

async function enter(page, label, text) {
  const field = region(page, "Data").getByRole("textbox", { name: label }).first();
  await field.fill(text);
  await field.blur();
}

/** The playground on an endpoint that has PEOPLE. */
async function onEndpoint(t, options, address = ({ endpoint }) => endpoint) {
  const server = await standInFor(t, { turtle: PEOPLE, ...options });
  const page = await visit(t, "", { allowedOrigin: server.origin });
  await write(
    page,
    "Schema",
    `${PREFIX}start = @:P\n:P { :age . ; :knows @:P * ; :home { :city . } ? }\n:Owner { :pet . }\n`,
  );
  await write(page, "Shape map", "{FOCUS a :P}@START");
  await source(page).selectOption("endpoint");
  await shows(trouble(page), /Give the endpoint's address/);
  await enter(page, "SPARQL endpoint", address(server));
  return { server, page };
}

test(
  'a "check entities" link asks once, offers the query, and shows a labelled failure',
  NEEDS_DATA,
  async (t) => {
    const query = "SELECT ?item WHERE { VALUES ?item { wd:Q42 wd:Q5 } }";
    const schemas = {
      E10: `# QUERY MAP: ${query}\n${readData("real-world/wikidata-rudof/examples/e10.shex")}`,
    };
    const server = await standInFor(t, { pages: recordedPages(), turtle: LABELS, schemas });
    const schemaURL = `${server.origin.slice("http:".length)}/wiki/Special:EntitySchemaText/E10`;
    const link = `?data=Endpoint:%20${server.endpoint}&hideData&manifest=[]&textMapIsSparqlQuery&schemaURL=${schemaURL}`;
    const page = await visit(t, link, { allowedOrigin: server.origin });

    await shows(
      region(page, "Requests to other sites"),
      new RegExp(`fetch from ${server.origin}\\. Nothing`),
    );
    assert.deepEqual(server.requests, []);
    await press(page, "Allow");
    await press(page, "Check its nodes");
    await counts(page, 1, 1);
    await shows(rows(page).first(), /^wd:Q42 \(Douglas Adams\)@START$/);
    await shows(page.locator(".failures"), /wd:Q5 \(human\) has .*wdt:P31 \(instance of\)/);
    const href = await page.getByRole("link", { name: "human (Q5)" }).getAttribute("href");
    assert.equal(href, `${server.origin}/wiki/Special:EntityPage/Q5`);
    assert.ok(server.requests.every(({ method }) => method !== "OPTIONS"));

    // The draft takes the link's place, and asks again.
    await saved(page);
    await page.reload();
    await holds(page, "Shape map", query);
    await press(page, "Allow");
    await counts(page, 1, 1);
  },
);

test("every view works on what was fetched, and an edit fetches only what is new", async (t) => {
  const { server, page } = await onEndpoint(t);
  await counts(page, 0, 2);
  await shows(page.locator(".failures"), /:bob has 2 :age values/);
  await shows(region(page, "Data").locator(".note"), "8 triples fetched");

  await openTab(page, "Typing");
  const cell = page.getByRole("row").filter({ hasText: ":bob" }).getByRole("gridcell").last();
  await cell.getByRole("img", { name: "not checked" }).waitFor({ state: "attached" });
  await cell.click();
  await shows(verdict(page), ":bob conforms to :Owner");
  await openTab(page, "Graph");
  await shows(page.getByRole("tabpanel"), /:pet :rex/);
  await openTab(page, "Derivatives");
  await shows(page.getByRole("tabpanel"), /:pet :rex/);

  await openTab(page, "Results");
  server.requests.length = 0;
  await write(page, "Schema", `${PREFIX}start = @:P :P { :age . + ; :knows @:P * ; :name . ? }`);
  await counts(page, 2, 0);
  // The selected result may ask about its node before the map asks about the other.
  const asked = queries(server).map(({ query }) => query);
  assert.deepEqual(
    asked
      .join()
      .match(/ann|bob/g)
      .sort(),
    ["ann", "bob"],
  );
  for (const query of asked) assert.ok(/name/.test(query) && !/age|knows/.test(query), query);

  assert.match((await downloadBy(page, "Download")).text, /:ann\s+a :P/);
  await press(page, "Edit a copy");
  await eventually(() => source(page).inputValue(), "text");
  await counts(page, 2, 0);
});

test("progress is shown with Stop, and a run can be taken up again", async (t) => {
  const { server, page } = await onEndpoint(t, { fault: ({ number }) => number === 1 });
  const progress = /Fetching: 2 requests, 2 triples, 2 waiting/;
  await shows(page.locator(".phase"), progress);
  // A question that is put meanwhile does not hide it.
  await openTab(page, "Typing");
  await shows(page.locator(".phase"), progress);
  await openTab(page, "Results");
  await press(page, "Stop");
  await shows(trouble(page), /Stopped before there was an answer/);
  await press(page, "Run again");
  await counts(page, 0, 2);
  assert.equal(queries(server).filter(({ query }) => query === server.requests[0].query).length, 1);
});

test("a server that does not answer other origins gets a message that says what to do", async (t) => {
  const { server, page } = await onEndpoint(t, { fault: (_, response, body) => response.end(body) });
  await shows(trouble(page), /does not answer other origins.*Access-Control-Allow-Origin.*dshex command/);
  server.fault = undefined;
  await press(page, "Run again");
  await counts(page, 0, 2);
});

test("credentials reach the endpoint, and neither a link nor a draft", async (t) => {
  const allow = {
    "access-control-allow-origin": "*",
    "access-control-allow-headers": "authorization, x-key",
  };
  const fault = ({ method }, response) => method === "OPTIONS" && response.writeHead(204, allow).end();
  const { server, page } = await onEndpoint(
    t,
    { fault },
    ({ endpoint }) => `${endpoint.replace("//", "//me:secret1@")}?key=secret2`,
  );
  await counts(page, 0, 2);
  await page.getByText("Credentials and labels").click();
  await enter(page, "Headers", "X-Key: secret3");
  const last = () => server.requests.at(-1);
  await eventually(
    () => [last().headers.authorization, last().url.searchParams.get("key"), last().headers["x-key"]],
    [`Basic ${btoa("me:secret1")}`, "secret2", "secret3"],
  );

  await press(page, "Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  const draft = JSON.parse((await downloadBy(page, "Download", page.getByRole("dialog"))).text);
  assert.deepEqual([draft.version, draft.work.inputs.source.endpoint], [2, server.endpoint]);
  assert.doesNotMatch(JSON.stringify(draft), /secret/);

  await counts(page, 0, 2);
  server.requests.length = 0;
  const other = await visit(t, new URL(link).hash, { allowedOrigin: server.origin });
  await button(other, "Allow").waitFor();
  await shows(trouble(other), /Nothing is fetched until you allow it/);
  await press(other, "Allow");
  await counts(other, 0, 2);
  assert.ok(
    server.requests.some(({ headers, url }) => !headers.authorization && !url.searchParams.has("key")),
  );
});

test("an EntitySchema is loaded by its number with its imports, and any text from its address", async (t) => {
  const head = `PREFIX wd: <${WD}> PREFIX wdt: <http://www.wikidata.org/prop/direct/>\n`;
  const schemas = {
    E1: `${head}IMPORT <E2> start = @<E2#class>`,
    E2: `${head}<#class> { wdt:P279 @<#class> ? }`,
    E3: "wd:Q1@START",
  };
  const pages = { Q1: `${head}wd:Q1 wdt:P279 wd:Q2 .`, Q2: `${head}wd:Q2 wdt:P279 wd:Q3, wd:Q4 .` };
  const server = await standInFor(t, { schemas, pages, turtle: LABELS });
  const page = await visit(t, "", { allowedOrigin: server.origin });
  const load = async (name, address) => {
    await fromMenu(page, name, "Load from the web…");
    await page.getByRole("textbox", { name: "Address", exact: true }).fill(address);
    await press(page, "Load");
  };
  // With no map, nothing is asked of Wikidata before the site is changed.
  await write(page, "Shape map", "");
  await source(page).selectOption("wikibase");
  await page.getByText("Another Wikibase").click();
  await enter(page, "Site", server.origin);
  await load("Schema", "E9");
  await shows(page.getByRole("dialog").getByRole("status"), /Nothing was loaded.*404/);
  await page.keyboard.press("Escape");
  await load("Schema", "e1");
  await shows(page.getByRole("tabpanel"), /Say in the shape map which nodes to check/);
  await load("Shape map", `${server.origin}/wiki/Special:EntitySchemaText/E3`);
  await counts(page, 0, 1);
  await shows(page.locator(".failures"), /wd:Q2 has 2 wdt:P279 \(subclass of\) values/);
  await append(page, "Shape map", ", wd:Q9@START");
  await shows(trouble(page), /no answer for wd:Q9: .* has no entity Q9/);
});
