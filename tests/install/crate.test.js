// The Rust crate, as another project gets it from the last commit.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { ROOT, folderWith } from "../package/support.js";

const MAIN = `
use dshex::{Graph, Schema};

fn main() -> Result<(), dshex::Error> {
    let schema = Schema::parse("start = { <code> /^\\\\p{Lu}$/ }", &Default::default())?;
    let graph = Graph::parse("<a> <code> 'É' . <b> <code> 'é' .", &Default::default())?;
    let report = schema.validate(&graph, None, &Default::default())?;
    print!("{:?}", Vec::from_iter(report.results().map(|result| result.conformant)));
    Ok(())
}`;

const skip = !existsSync(join(ROOT, ".git")) && "this is not a git checkout";

test("the crate works as a git dependency, beside RDF 1.2 and without wasm-bindgen", { skip }, (t) => {
  const rev = execFileSync("git", ["rev-parse", "HEAD"], { cwd: ROOT, encoding: "utf8" }).trim();
  const cwd = folderWith(t, {
    "Cargo.toml": `
      package = { name = "user", edition = "2024" }
      dependencies.dshex = { git = "${pathToFileURL(ROOT)}", rev = "${rev}" }
      # Features are shared, so this adds triple terms to every enum of oxrdf that dshex matches on.
      dependencies.oxrdf = { version = "0.3", features = ["rdf-12"] }
      profile.dev.debug = false`,
    // The same versions, which are downloaded already.
    "Cargo.lock": readFileSync(join(ROOT, "Cargo.lock")),
    "src/main.rs": MAIN,
  });
  // The macros among the dependencies have been built there already.
  const target = join(ROOT, "target");
  // The git command, unlike cargo's own library, can fetch from a shallow clone.
  const env = { ...process.env, CARGO_NET_GIT_FETCH_WITH_CLI: "true", CARGO_TARGET_DIR: target };
  const cargo = (...args) => execFileSync("cargo", [...args, "--quiet"], { cwd, env, encoding: "utf8" });
  assert.equal(cargo("run"), "[true, false]");

  const crates = cargo("tree", "--edges=normal,build", "--prefix=none");
  assert.match(crates, /^oxttl /m);
  assert.doesNotMatch(crates, /wasm-bindgen|js-sys|tsify/);
});
