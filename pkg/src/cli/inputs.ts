// Reads the schemas and the data that a command line names, as its flags say.
import { existsSync } from "node:fs";
import { DIALECTS, GRAPH_FORMATS, SCHEMA_FORMATS } from "../choices.js";
import {
  type GraphFormat,
  type GraphOptions,
  type LabelOptions,
  Schema,
  type SchemaFormat,
  type SchemaOptions,
} from "../node.js";
import type { Wikibase } from "../sources.js";
import type { Args, Flag } from "./command.js";
import { type Data, readData } from "./data.js";
import { Input } from "./excerpt.js";
import { readInput } from "./files.js";
import { type Found, fetchEntitySchema, readImport } from "./imports.js";

export const NAME_FLAGS: Record<string, Flag> = {
  base: { value: "IRI", help: "what relative IRIs are resolved against" },
  prefix: { value: "NAME=IRI", repeats: true, help: "a prefix that counts as declared" },
};

export const SYNTAX_FLAGS: Record<string, Flag> = {
  ...NAME_FLAGS,
  "schema-format": { value: "F", choices: SCHEMA_FORMATS, help: "the schema's format" },
  dialect: { value: "D", choices: DIALECTS, help: "accept only one syntax" },
};

export const SCHEMA_FLAGS: Record<string, Flag> = {
  ...SYNTAX_FLAGS,
  closed: { help: "read every shape as CLOSED" },
  externals: { value: "FILE", help: "a schema that defines the EXTERNAL shapes" },
  import: { value: "IRI=FILE", repeats: true, help: "the file for an import" },
  "fetch-imports": { help: "fetch http and https imports from the web" },
};

/** For the commands whose argument is a schema, so that `--schema` works as it does elsewhere. */
export const SCHEMA_ARGUMENT: Record<string, Flag> = {
  schema: {
    short: "s",
    value: "FILE",
    repeats: true,
    isFile: true,
    help: "the same as naming it as an argument",
  },
};

export const DATA_FLAGS: Record<string, Flag> = {
  format: { value: "F", choices: GRAPH_FORMATS, help: "the data's format" },
  context: { value: "URL=FILE", repeats: true, help: "the file for a remote JSON-LD context" },
  "skip-errors": { help: "leave out the statements that cannot be read, with a warning" },
};

export const SCHEMA_FILE: Record<string, Flag> = {
  schema: {
    short: "s",
    value: "FILE",
    help: "the schema: ShExC, ShExJ or ShExR; or an EntitySchema, such as E10",
  },
};
export const WORK_FLAG: Record<string, Flag> = {
  "max-work": { value: "STEPS", help: "how hard to try before giving no answer" },
};

export const LABEL_FLAGS: Record<string, Flag> = {
  labels: { help: "show the data's labels beside IRIs, as in wd:Q5 (human)" },
  languages: { value: "TAGS", help: "the languages of the labels, as in fr,en; implies --labels" },
};

export const JSON_FLAG: Record<string, Flag> = { json: { help: "print the answer as JSON" } };

export function names(args: Args): { base?: string; prefixes: Record<string, string> } {
  const prefixes = args.pairs("prefix", "first").map(([name, iri]) => [name.replace(/:$/, ""), iri]);
  return { base: args.get("base"), prefixes: Object.fromEntries(prefixes) };
}

/** The options that `SYNTAX_FLAGS` stand for. */
export function syntaxOptions(args: Args): SchemaOptions {
  return {
    ...names(args),
    format: args.get<SchemaFormat>("schema-format"),
    dialect: args.get<(typeof DIALECTS)[number]>("dialect"),
  };
}

/** A Wikibase's IRIs say nothing without their labels. */
export function labelOptions(args: Args, wikibase?: Wikibase): LabelOptions {
  const languages = args
    .get("languages")
    ?.split(",")
    .map((tag) => tag.trim());
  return { labels: args.has("labels") || args.has("languages") || wikibase !== undefined, languages };
}

interface Text {
  name: string;
  bytes: Uint8Array;
  base?: string;
}

/** All that a schema was read from. Another thread reads it from these, and asks no file or server again. */
export interface SchemaTexts {
  main: Text;
  options: SchemaOptions;
  externals?: Text;
  imports: Map<string, Text>;
}

const textOf = ({ input: { name, bytes }, base }: Found): Text => ({
  name,
  bytes: bytes as Uint8Array,
  base,
});

/** `find` gives an import that `texts` lacks, which is then added to them. */
export async function schemaFrom(
  texts: SchemaTexts,
  find?: (iri: string) => Promise<Found>,
): Promise<{ schema: Schema; input: Input }> {
  const { main, externals, imports } = texts;
  const input = new Input(main.name, main.bytes);
  if (externals) input.imports.set("externals", new Input(externals.name, externals.bytes));
  const resolve = async (iri: string) => {
    if (find && !imports.has(iri)) imports.set(iri, textOf(await find(iri)));
    const { name, bytes, base } = imports.get(iri) as Text;
    input.imports.set(iri, new Input(name, bytes));
    return { text: bytes, base };
  };
  const options = { ...texts.options, externals: externals?.bytes, resolve };
  return { input, schema: await input.blamed(["schema", "limit"], () => Schema.load(main.bytes, options)) };
}

/** Reads a schema as `SCHEMA_FLAGS` say. `path` may name an EntitySchema of `wikibase`. */
export async function loadSchema(
  args: Args,
  path: string,
  wikibase?: Wikibase,
): Promise<{ schema: Schema; input: Input; texts: SchemaTexts }> {
  const isOnSite = wikibase && /^E\d+$/.test(path) && !existsSync(path);
  const main = textOf(isOnSite ? await fetchEntitySchema(wikibase, path) : { input: await readInput(path) });
  const texts: SchemaTexts = {
    main,
    options: { ...syntaxOptions(args), base: args.get("base") ?? main.base, closed: args.has("closed") },
    externals: args.has("externals")
      ? textOf({ input: await readInput(args.required("externals")) })
      : undefined,
    imports: new Map(),
  };
  const find = (iri: string) => readImport(args, iri, isOnSite ? undefined : path, wikibase);
  return { ...(await schemaFrom(texts, find)), texts };
}

/** As `loadSchema`, and prints its warnings. */
export async function readSchema(
  args: Args,
  path: string,
  wikibase?: Wikibase,
): Promise<{ schema: Schema; input: Input }> {
  const { schema, input } = await loadSchema(args, path, wikibase);
  input.report("warning", schema.warnings);
  return { schema, input };
}

/** The options that `DATA_FLAGS` and `NAME_FLAGS` stand for. */
export async function graphOptions(args: Args): Promise<GraphOptions> {
  const contexts: Record<string, Uint8Array> = {};
  for (const [url, file] of args.pairs("context", "last"))
    contexts[url] = (await readInput(file)).bytes as Uint8Array;
  const onError = args.has("skip-errors") ? ("skip" as const) : undefined;
  return { ...names(args), format: args.get<GraphFormat>("format"), contexts, onError };
}

/** Reads data as those flags say, and prints its warnings. */
export async function readGraph(args: Args, path: string): Promise<Data> {
  const data = await readData(path, await graphOptions(args));
  data.input.report("warning", data.graph.warnings);
  return data;
}
