// Prints the types that the crate generates from its calls and answers, without the module's own interface.
import { readFileSync } from "node:fs";
import ts from "typescript";

const DECLARATIONS = "pkg/generated/dshex.d.ts";
/** The types by which wasm-bindgen describes the loading of a module. They need the DOM's. */
const LOADER_TYPES = ["InitInput", "InitOutput", "SyncInitInput"];
/** The generator spreads it over three. */
const COMMENT_OF_ONE_LINE = /\/\*\*\n *\* (.*)\n *\*\//g;

const file = ts.createSourceFile(
  DECLARATIONS,
  readFileSync(DECLARATIONS, "utf8"),
  ts.ScriptTarget.Latest,
  true,
);
const types = file.statements
  .filter((statement) => ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement))
  .filter(({ name }) => !LOADER_TYPES.includes(name.text))
  .sort((a, b) => a.name.text.localeCompare(b.name.text, "en"));

console.log("// Generated from the Rust types of the same names, by `./build.sh package`.");
for (const type of types) {
  const text = file.text.slice(type.getStart(file, true), type.end);
  console.log(`\n${text.replace(COMMENT_OF_ONE_LINE, "/** $1 */")}`);
}
