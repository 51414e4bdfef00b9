// Reads the files that a command line names: schemas with their imports, and data.
import { createReadStream } from "node:fs";
import { readFile, stat } from "node:fs/promises";
import { relative } from "node:path";
import { buffer } from "node:stream/consumers";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Graph, type GraphFormat, Schema, type SchemaFormat, type SchemaOptions } from "../node.js";
import { type Args, CommandError, type Flag } from "./command.js";
import { Input } from "./excerpt.js";
import { Progress } from "./terminal.js";

/** A larger file is streamed, and so its failures have no lines. */
const LARGEST_LOCATED = 64 << 20;
/** An import that names no file is tried with each of these endings. */
const ENDINGS = ["", ".shex", ".json", ".ttl"];

export const NAME_FLAGS: Record<string, Flag> = {
  base: { value: "IRI", help: "what relative IRIs are resolved against" },
  prefix: { value: "NAME=IRI", repeats: true, help: "a prefix that counts as declared" },
};

export const SYNTAX_FLAGS: Record<string, Flag> = {
  ...NAME_FLAGS,
  "schema-format": { value: "F", choices: ["shexc", "shexj", "shexr"], help: "if it is not recognised" },
  dialect: { value: "D", choices: ["shex2", "2014"], help: "accept only one syntax" },
};

export const SCHEMA_FLAGS: Record<string, Flag> = {
  ...SYNTAX_FLAGS,
  closed: { help: "read every shape as CLOSED" },
  externals: { value: "FILE", help: "a schema that defines the EXTERNAL shapes" },
  import: { value: "IRI=FILE", repeats: true, help: "the file for an import" },
  "fetch-imports": { help: "fetch http and https imports from the web" },
};

export const DATA_FLAGS: Record<string, Flag> = {
  format: {
    value: "F",
    choices: ["turtle", "ntriples", "trig", "nquads", "jsonld", "rdfxml"],
    help: "the data's format",
  },
  context: { value: "URL=FILE", repeats: true, help: "the file for a remote JSON-LD context" },
};

export const JSON_FLAG: Record<string, Flag> = { json: { help: "print the answer as JSON" } };

let hasReadStdin = false;

function unreadable(path: string, error: unknown): CommandError {
  const { code, message } = error as NodeJS.ErrnoException;
  const reasons: Record<string, string> = {
    ENOENT: "there is no such file",
    EISDIR: "it is a folder",
    EACCES: "permission is denied",
  };
  return new CommandError(`cannot read ${path}: ${reasons[code ?? ""] ?? message}`);
}

/** A file, or standard input for `-`. */
export async function readInput(path: string): Promise<Input> {
  if (path !== "-")
    return new Input(path, await readFile(path).catch((error) => Promise.reject(unreadable(path, error))));
  if (hasReadStdin) throw new CommandError("standard input can be read only once");
  hasReadStdin = true;
  return new Input("<stdin>", await buffer(process.stdin));
}

function names(args: Args): { base?: string; prefixes: Record<string, string> } {
  const prefixes = args.pairs("prefix", "first").map(([name, iri]) => [name.replace(/:$/, ""), iri]);
  return { base: args.get("base"), prefixes: Object.fromEntries(prefixes) };
}

/** The options that `SYNTAX_FLAGS` stand for. */
export function syntaxOptions(args: Args): SchemaOptions {
  return {
    ...names(args),
    format: args.get<SchemaFormat>("schema-format"),
    dialect: args.get<"shex2" | "2014">("dialect"),
  };
}

/** Reads a schema as `SCHEMA_FLAGS` say, and prints its warnings. */
export async function readSchema(args: Args, path: string): Promise<{ schema: Schema; input: Input }> {
  const input = await readInput(path);
  const externals = args.has("externals") ? await readInput(args.required("externals")) : undefined;
  if (externals) input.imports.set("externals", externals);
  const resolve = async (iri: string) => {
    const found = await readImport(args, iri, path);
    input.imports.set(iri, found);
    return found.bytes as Uint8Array;
  };
  const options = {
    ...syntaxOptions(args),
    closed: args.has("closed"),
    externals: externals?.bytes,
    resolve,
  };
  const schema = await input.blamed(["schema", "limit"], () =>
    Schema.load(input.bytes as Uint8Array, options),
  );
  input.report("warning", schema.warnings);
  return { schema, input };
}

/** An import is a file beside the schema if its IRI is relative or lies under the base. */
async function readImport(args: Args, iri: string, schemaPath: string): Promise<Input> {
  const given = new Map(args.pairs("import", "last")).get(iri);
  if (given !== undefined) return readInput(given);

  const folder = args.get("base")?.replace(/[^/]*$/, "");
  const reference = folder && iri.startsWith(folder) ? iri.slice(folder.length) : iri;
  const url = new URL(reference, pathToFileURL(schemaPath));
  const isOnWeb = /^https?:/i.test(iri);
  // With --fetch-imports, a schema from the web must not be able to name a file on this machine.
  const isLocal = url.protocol === "file:" && !(args.has("fetch-imports") && /^file:/i.test(iri));
  const path = isLocal ? relative(".", fileURLToPath(url)) : undefined;
  for (const ending of path === undefined ? [] : ENDINGS) {
    if ((await stat(path + ending).catch(() => undefined))?.isFile()) return readInput(path + ending);
  }
  if (isOnWeb && args.has("fetch-imports")) return fetchImport(iri);
  const fetching = isOnWeb ? ", or allow the web with --fetch-imports" : "";
  throw new Error(
    `${path === undefined ? "it is not a file" : `there is no file ${path}`}; name one with --import IRI=FILE${fetching}`,
  );
}

async function fetchImport(url: string): Promise<Input> {
  const headers = { accept: "text/shex, application/json;q=0.8, */*;q=0.1" };
  const response = await fetch(url, { headers, signal: AbortSignal.timeout(30_000) });
  if (!response.ok) throw new Error(`the server answered ${response.status} ${response.statusText}`);
  return new Input(url, new Uint8Array(await response.arrayBuffer()));
}

/** Reads data as `DATA_FLAGS` and `NAME_FLAGS` say. */
export async function readGraph(
  args: Args,
  path: string,
  progress = new Progress(),
): Promise<{ graph: Graph; input: Input }> {
  const contexts: Record<string, Uint8Array> = {};
  for (const [url, file] of args.pairs("context", "last"))
    contexts[url] = (await readInput(file)).bytes as Uint8Array;
  const options = { ...names(args), format: args.get<GraphFormat>("format"), contexts };
  const size =
    path === "-" ? 0 : (await stat(path).catch((error) => Promise.reject(unreadable(path, error)))).size;
  const input = size > LARGEST_LOCATED ? new Input(path) : await readInput(path);

  async function* chunks(): AsyncGenerator<Uint8Array> {
    const stream = createReadStream(path, { highWaterMark: 1 << 20 });
    for await (const chunk of stream) {
      progress.show(path, stream.bytesRead / size);
      yield chunk;
    }
  }
  const parse = () =>
    input.bytes
      ? Graph.parse(input.bytes, { ...options, locations: true })
      : Graph.parseStream(chunks(), options);
  return { graph: await input.blamed(["data", "limit"], parse).finally(() => progress.clear()), input };
}
