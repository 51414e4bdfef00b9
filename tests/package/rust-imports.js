// Which files of the crate name things of which others, as far as `use` and paths show. Tests are left out.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./support.js";

const SOURCE = join(ROOT, "src");
const STRING_OR_COMMENT = /r(#*)"[^]*?"\1|'(?:\\.|[^\\'])'|"(?:\\[^]|[^\\"])*"|\/\/.*/g;
const ONLY_FOR_TESTS = /#\[cfg\((?:all\()?test\b.*\n(?:[^{;]*;|.*\buse [^;]*;|[^]*?\n\})/g;
const USE = /(\bpub(?:\([\w: ]+\))? )?\buse ([\w\s:{},*]+);/g;

/** `a::{b, c::d as e}` is `a::b` and `a::c::d as e`. */
function expanded(tree) {
  const group = /((?:\w+::)*)\{([^{}]*)\}/.exec(tree);
  if (!group)
    return tree
      .split(",")
      .map((path) => path.trim())
      .filter(Boolean);
  const members = expanded(group[2]).map((member) => group[1] + member);
  return expanded(tree.replace(group[0], members.join(",")));
}

/** A module by its path, such as `crate::bag::pool`, and those below it. */
function* modulesFrom(name, file, files) {
  const text = readFileSync(join(SOURCE, file), "utf8");
  const code = text.replace(STRING_OR_COMMENT, '""').replace(ONLY_FOR_TESTS, "");
  const body = code.replace(USE, "").replace(/\bpub\(in [\w:]+\)|\bmod \w+;/g, "");
  const [names, words] = [new Map(), new Set(body.match(/(?<![\w.:])\w+/g))];
  const imports = body.match(/\b[a-z_]+(?:::\w+)+/g) ?? [];
  for (const [, isExported, tree] of code.matchAll(USE)) {
    for (const [path, alias] of expanded(tree).map((path) => path.replace(/::self\b/, "").split(" as "))) {
      const local = alias ?? path.split("::").at(-1);
      names.set(local, path);
      // Only to pass a name on is not to depend on it.
      if (!isExported || words.has(local)) imports.push(path);
    }
  }
  yield [name, { file, names, imports }];
  for (const [, child] of code.matchAll(/\bmod (\w+);/g)) {
    const stem = file.replace(/(lib|mod)\.rs$/, "") + child;
    yield* modulesFrom(`${name}::${child}`, files.has(`${stem}.rs`) ? `${stem}.rs` : `${stem}/mod.rs`, files);
  }
}

/** For each file, the files that define what it names. */
export function rustImports() {
  const files = new Set(readdirSync(SOURCE, { recursive: true }).map((file) => file.replaceAll("\\", "/")));
  const modules = new Map(modulesFrom("crate", "lib.rs", files));

  /** The module that `path` is or is defined in, as seen from the module `from`. It is none for another crate's. */
  function home(from, path) {
    const [first, ...rest] = path.split("::");
    const inner =
      { crate: "crate", self: from, super: from.replace(/::\w+$/, "") }[first] ?? `${from}::${first}`;
    if (modules.has(inner)) return rest.length > 0 ? (home(inner, rest.join("::")) ?? inner) : inner;
    const imported = modules.get(from).names.get(first);
    return imported && !imported.startsWith(`${first}::`) && imported !== first
      ? home(from, [imported, ...rest].join("::"))
      : undefined;
  }

  const filesNamedBy = (name, { file, imports }) =>
    new Set(
      imports.flatMap((path) => modules.get(home(name, path))?.file ?? []).filter((other) => other !== file),
    );
  return new Map([...modules].map(([name, module]) => [module.file, filesNamedBy(name, module)]));
}
