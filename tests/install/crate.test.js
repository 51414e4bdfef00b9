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

test("the crate works as a git dependency", { skip }, (t) => {
  const rev = execFileSync("git", ["rev-parse", "HEAD"], { cwd: ROOT, encoding: "utf8" }).trim();
  const cwd = folderWith(t, {
    "Cargo.toml": `
      package = { name = "user", edition = "2024" }
      dependencies.dshex = { git = "${pathToFileURL(ROOT)}", rev = "${rev}" }
      profile.dev.debug = false`,
    // The same versions, which are downloaded already.
    "Cargo.lock": readFileSync(join(ROOT, "Cargo.lock")),
    "src/main.rs": MAIN,
  });
  // The macros among the dependencies have been built there already.
  const target = join(ROOT, "target");
  // The git command, unlike cargo's own library, can fetch from a shallow clone.
  const env = { ...process.env, CARGO_NET_GIT_FETCH_WITH_CLI: "true", CARGO_TARGET_DIR: target };
  assert.equal(execFileSync("cargo", ["run", "--quiet"], { cwd, env, encoding: "utf8" }), "[true, false]");
});
