// Prints the types that the crate generates from its calls and answers, without the module's own interface.
import { readFileSync } from "node:fs";
import ts from "typescript";

const DECLARATIONS = "pkg/generated/dshex.d.ts";
/** The types by which wasm-bindgen describes the loading of a module. They need the DOM's. */
const LOADER_TYPES = ["InitInput", "InitOutput", "SyncInitInput"];

const file = ts.createSourceFile(
  DECLARATIONS,
  readFileSync(DECLARATIONS, "utf8"),
  ts.ScriptTarget.Latest,
  true,
);
console.log("// Generated from the Rust types of the same names, by `./build.sh package`.");
for (const statement of file.statements) {
  if (!ts.isInterfaceDeclaration(statement) && !ts.isTypeAliasDeclaration(statement)) continue;
  if (!LOADER_TYPES.includes(statement.name.text))
    console.log(`\n${file.text.slice(statement.getStart(file, true), statement.end)}`);
}
