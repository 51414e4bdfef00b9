// Of the types that `toTypeScript` writes for a whole schema, those that one shape needs.

interface Declaration {
  name: string;
  text: string;
}

const NAME = /^(?:export )?(?:interface|type) ([\p{L}\d_]+)/mu;
/** Comments, strings and keys, in which a word is no type. */
const NOT_TYPES = /\/\*\*[^]*?\*\/|"(?:[^"\\]|\\.)*"|[\p{L}\d_$]+\??:/gu;

/**
 * The shapes are declared in their order, and then the start shape. One that is extended may be followed by a
 * second declaration, with `Base` after its name.
 */
function declarationOf(shape: string, shapes: string[], all: Declaration[]): Declaration | undefined {
  let at = 0;
  for (const [index, label] of shapes.entries()) {
    if (label === shape) break;
    const [{ name }, next] = [all[at], all[++at]?.name ?? ""];
    const isNextShape = shapes[index + 1]?.endsWith(next);
    if (!isNextShape && next.replace(/_\d+$/, "") === `${name}Base`) at++;
  }
  return all[at];
}

/** The type of `shape`, and then those that it refers to, the nearest first. */
export function typesFor(shape: string, shapes: string[], module: string): string {
  const texts = module
    .trimEnd()
    .split(/\n\n(?=\S)/)
    .slice(1);
  const all = texts.map((text) => ({ name: NAME.exec(text)![1], text }));
  const byName = new Map(all.map((declaration) => [declaration.name, declaration]));
  // The loop also visits those that it adds.
  const needed = new Set([declarationOf(shape, shapes, all) ?? []].flat());
  for (const { text } of needed) {
    for (const [word] of text.replace(NOT_TYPES, "").matchAll(/[\p{L}\d_]+/gu)) {
      const used = byName.get(word);
      if (used) needed.add(used);
    }
  }
  return Array.from(needed, ({ text }) => `${text}\n`).join("\n");
}
