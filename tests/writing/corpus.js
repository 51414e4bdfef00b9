// The ShExC schemas of the shared data, and their tokens as an independent pattern finds them.
import { readdirSync } from "node:fs";
import { convertSchema } from "dshex";
import { DATA, readData, readDataJson } from "../package/support.js";

export const base = "http://example.org/base/";

/** A schema as ShExJ or, if it has a form of 2014 that ShExJ lacks, the messages that say so. */
export function meaningOf(text) {
  try {
    return convertSchema(text, { base, to: "shexj" });
  } catch (error) {
    // A trap or a limit must not pass for a syntax error, which takes a schema out of the corpus.
    if (error.kind !== "schema") throw error;
    const { diagnostics } = error;
    return diagnostics[0].code === "no-equivalent"
      ? diagnostics.map(({ message }) => message).join()
      : undefined;
  }
}

/** Each schema that is ShExC with no syntax error, be it a file or a part of a case. */
export function soundSchemas() {
  const files = new Set([
    ...readdirSync(DATA, { recursive: true }).filter((file) => file.endsWith(".shex")),
    ...readDataJson("real-world/schemas.json").map(({ file }) => `real-world/${file}`),
  ]);
  const cases = ["cases.json", "faults.json"].flatMap(readDataJson);
  const schemas = [
    ...[...files].sort().map((file) => ({ file, text: readData(file) })),
    ...cases.map(({ name, schema }) => ({ file: name, text: schema })),
  ];
  const isShexc = (text) => !/^\s*(#.*\s*)*(\{|@prefix)/.test(text) && !text.includes("sx:Schema");
  return schemas.filter(({ text }) => isShexc(text) && meaningOf(text) !== undefined);
}

const TOKEN = new RegExp(
  [
    /(?<comment>#[^\r\n]*|\/\*[^]*?\*\/)/,
    /(?<code>%\s*(?:<[^>]*>|[\w:]+)\s*(?:%|\{[^]*?%\}))/,
    /(?<iri><[^\s<>]*>)/,
    /(?<string>"""(?:\\.|[^\\])*?"""|'''(?:\\.|[^\\])*?'''|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')/,
    /\/\//,
    /(?<pattern>\/(?:\\.|[^/\\])+\/[smixq]*)/,
    /(?<count>\{\s*\d[^}]*\})/,
    /(?<name>(?:\p{L}[\p{L}\p{N}_.-]*)?:(?:\.*(?:[\p{L}\p{N}_:-]|%[\da-fA-F]{2}|\\.))*)/u,
    /(?<word>[A-Za-z][\w-]*)/,
    /[+-]?\d+(?:\.\d+)?/,
    /\S/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "gu",
);

export function tokensOf(text) {
  return Array.from(text.matchAll(TOKEN), ({ 0: written, index, groups }) => ({
    text: written,
    start: index,
    end: index + written.length,
    kind: Object.keys(groups).find((kind) => groups[kind] !== undefined),
  }));
}
