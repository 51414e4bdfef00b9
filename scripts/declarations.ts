// Readies tsc's declarations for publishing: only those stay that the package's exports lead to.
import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import ts from "typescript";

const TYPES = "pkg/dist/types";

// The loop also visits the files that it adds.
const reached = new Set(["api.d.ts"]);
for (const name of reached) {
  const { importedFiles } = ts.preProcessFile(readFileSync(join(TYPES, name), "utf8"));
  for (const { fileName } of importedFiles) {
    if (fileName.startsWith("./")) reached.add(`${basename(fileName, ".js")}.d.ts`);
  }
}
for (const name of readdirSync(TYPES)) {
  if (!reached.has(name)) rmSync(join(TYPES, name), { recursive: true });
}

// They count as CommonJS, which both kinds of module can import.
writeFileSync(join(TYPES, "package.json"), '{ "type": "commonjs" }\n');
