// One job in Chromium, each time in a new browser context.
import { basename, join } from "node:path";
import { chromium } from "playwright-core";
import { duration, table } from "./format.js";
import { type Job, firstOf } from "./jobs.js";
import { verdictsOf, wrongVerdicts } from "./verdicts.js";

const RUNS = 5;

async function inPage({ schema, data, map }: Record<"schema" | "data" | "map", string>) {
  const { Graph, Schema, init } = (await import(`${location.origin}/index.js`)) as typeof import("dshex");
  await init();
  const start = performance.now();
  const { results } = Schema.parse(schema).validate(Graph.parse(data), map);
  return { seconds: (performance.now() - start) / 1000, results };
}

export async function inChromium(job: Job): Promise<void> {
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
  const samples = [];
  while (samples.length < RUNS) {
    const page = await browser.newPage();
    // Every request is answered from the package's folder, so none leaves the browser.
    await page.route("**", (route) => {
      const name = basename(new URL(route.request().url()).pathname);
      return route.fulfill(name ? { path: join("pkg/dist", name) } : { contentType: "text/html", body: "" });
    });
    await page.goto("http://localhost/");
    samples.push(await page.evaluate(inPage, firstOf(job)));
    await page.close();
  }
  const median = samples.sort((a, b) => a.seconds - b.seconds)[RUNS >> 1];
  const row = table(`In Chromium ${browser.version()}`, "Work", "dshex", "Wrong verdicts");
  row(job.name, duration(median.seconds), String(wrongVerdicts(job, [verdictsOf(median.results)])));
  await browser.close();
}
