// The language service on FHIR's schema, as an editor uses it: the text has just changed, and does not parse.
import { LanguageService, Schema, checkSchema, formatSchema } from "dshex";
import { duration, table } from "./format.js";
import { fhir, firstOf, hasSharedData } from "./jobs.js";

const EDITS = 21;

export function editing(): void {
  if (!hasSharedData) return;
  const job = fhir();
  const [{ base }, { schema }] = [job, firstOf(job)];
  const offset = schema.indexOf("fhir:birthDate", schema.indexOf("\n<Patient> "));
  const row = table("Editing FHIR's schema", "Work", "Median", "Slowest");

  function time(work: string, run: () => unknown): void {
    const seconds = Array.from({ length: EDITS }, () => {
      const start = performance.now();
      if (run() === undefined) throw new Error(`${work} gave no answer`);
      return (performance.now() - start) / 1000;
    }).sort((a, b) => a - b);
    row(work, duration(seconds[EDITS >> 1]), duration(seconds[EDITS - 1]));
  }

  /** Types into `<Patient>`, and asks at the end of that. */
  function afterTyping(typed: string, ask: (service: LanguageService, offset: number) => unknown) {
    const service = new LanguageService(schema.slice(0, offset) + typed + schema.slice(offset), { base });
    const answer = ask(service, offset + typed.length - 1);
    service.free();
    return answer;
  }
  const complete = (service: LanguageService, offset: number) => service.complete({ offset })?.items[0];

  time("`Schema.parse`", () => Schema.parse(schema, { base }).free() ?? true);
  time("An edit, and the completion of a predicate", () => afterTyping("fhir:na\n", complete));
  time("An edit, and the completion of a shape", () => afterTyping("fhir:name @<Hu\n", complete));
  time("An edit, and a hover", () =>
    afterTyping("fhir:name @<HumanName>\n", (service, offset) => service.hover({ offset })?.definition),
  );
  time("`checkSchema`", () => checkSchema(schema, { base }));
  time("`formatSchema`", () => formatSchema(schema));
}
