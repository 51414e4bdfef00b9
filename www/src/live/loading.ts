// Texts from the web, a schema with its imports.
import { Schema } from "dshex";
import { Wikibase, fetchDocument } from "dshex/sources";
import { decode } from "../engine/decoding";
import type { Loads } from "../work/source";
import { type Inputs, type TextField, withLineFeeds } from "../work/work";
import { publicPart, urlOf } from "../web/addresses";
import { discreetFetch } from "../web/discreet";

const ACCEPTED: Partial<Record<TextField, string>> = {
  schema: "text/shex, application/json;q=0.8, */*;q=0.1",
  data: "text/turtle, application/ld+json;q=0.8, application/rdf+xml;q=0.6, */*;q=0.1",
};
/** A schema with more imports than this has the rest left to the user. */
const MAX_IMPORTS = 100;

/** The text at `address`, and what its relative IRIs are resolved against. */
export async function fetchText(address: string, field: TextField): Promise<{ text: string; base: string }> {
  const { bytes, url } = await fetchDocument(address, { fetch: discreetFetch, accept: ACCEPTED[field] });
  return { text: withLineFeeds(await decode(bytes)), base: publicPart(new URL(url)) };
}

/** Those imports, direct or not, that are at the origin of `base`. Any other is left for the user to ask for. */
async function importsOf(text: string, base: string): Promise<Record<string, string>> {
  const imports = new Map<string, string>();
  const wikibase = new Wikibase({ site: base.replace(/\/wiki\/.*/, "") });
  const resolve = async (iri: string) => {
    const id = wikibase.schemaIdOf(iri);
    const address = id ? wikibase.schemaUrl(id) : iri;
    if (urlOf(address)?.origin !== new URL(base).origin || imports.size === MAX_IMPORTS)
      throw new Error("not asked for");
    imports.set(iri, (await fetchText(address, "schema")).text);
    return imports.get(iri)!;
  };
  // Whatever is wrong with the schema, its editor will say.
  await Schema.load(text, { base, resolve }).then(
    (schema) => schema.free(),
    () => {},
  );
  return Object.fromEntries(imports);
}

/** The change to `inputs` that puts the text at `address` into `field`. */
export async function load(field: TextField, address: string, inputs: Inputs): Promise<Partial<Inputs>> {
  const { text, base } = await fetchText(address, field);
  if (field === "schema")
    return { schema: text, base, imports: { ...inputs.imports, ...(await importsOf(text, base)) } };
  return field === "data" ? { data: text, base: inputs.base || base } : { [field]: text };
}

export async function loadAll(loads: Loads, inputs: Inputs): Promise<Partial<Inputs>> {
  let change: Partial<Inputs> = {};
  for (const [field, address] of Object.entries(loads))
    if (address)
      change = { ...change, ...(await load(field as TextField, address, { ...inputs, ...change })) };
  return change;
}

/** A sentence or two for the user. */
export function whyNotLoaded(error: unknown): string {
  const { message, help, code } = error as Error & { help?: string; code?: string };
  const way = code === "unreachable" ? " Or download the text, and open it as a file." : "";
  return `${message}.${help ? ` ${help[0].toUpperCase()}${help.slice(1)}.` : ""}${way}`;
}
