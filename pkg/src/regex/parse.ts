// Reads the structure of a JavaScript pattern that has no flags and no named groups.

export type Pattern =
  /** A character, a class or an anchor, which the host's engine tests at one place in constant time. */
  | { kind: "atom"; sticky: RegExp; length: 0 | 1 }
  | { kind: "choice"; branches: Pattern[][] }
  | { kind: "group"; body: Pattern; number: number }
  | { kind: "reference"; number: number }
  | { kind: "look"; body: Pattern; isBehind: boolean; isNegated: boolean }
  | Repeat;

export interface Repeat {
  kind: "repeat";
  body: Pattern;
  min: number;
  max: number;
  isLazy: boolean;
  /** The numbers of the groups in the body: from the first, and below the second. */
  groups: [number, number];
}

const ANCHORS = ["^", "$", "\\b", "\\B"];
const ESCAPE = /\\(?:[1-9]\d*|0[0-7]{0,2}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|c[a-zA-Z]|[^])/;
const CLASS = /\[(?:\\[^]|[^\]\\])*\]/;
const OPENING = /\((?:\?(?::|<?[=!]))?/;
const QUANTIFIER = /(?:([*+?])|\{(\d+)(,\d*)?\})(\??)/;
const TOKEN = new RegExp(`${ESCAPE.source}|${CLASS.source}|${OPENING.source}|${QUANTIFIER.source}|[^]`, "g");

/** Throws a `SyntaxError` for what is no pattern. `groups` is the number of those that capture. */
export function parsePattern(source: string): { pattern: Pattern; groups: number } {
  // From here on the syntax is known to be sound.
  new RegExp(source);
  const tokens: string[] = source.match(TOKEN) ?? [];
  const groups = tokens.filter((token) => token === "(").length;
  let [at, nextGroup] = [0, 1];

  function choice(): Pattern {
    const branches: Pattern[][] = [[]];
    for (let token; (token = tokens[at++]) !== undefined && token !== ")";) {
      if (token === "|") branches.push([]);
      else branches[branches.length - 1].push(repeated(token));
    }
    return { kind: "choice", branches };
  }

  function repeated(token: string): Pattern {
    const firstGroup = nextGroup;
    const body = primary(token);
    const quantifier = QUANTIFIER.exec(tokens[at] ?? "");
    if (quantifier?.index !== 0) return body;
    at++;
    const [, sign, least, most, lazy] = quantifier;
    const min = sign ? Number(sign === "+") : Number(least);
    const max = sign === "?" ? 1 : sign || most === "," ? Infinity : Number(most?.slice(1) ?? least);
    return { kind: "repeat", body, min, max, isLazy: lazy === "?", groups: [firstGroup, nextGroup] };
  }

  function primary(token: string): Pattern {
    if (token === "(") return { kind: "group", number: nextGroup++, body: choice() };
    if (token === "(?:") return choice();
    if (token.startsWith("(?"))
      return { kind: "look", body: choice(), isBehind: token.includes("<"), isNegated: token.endsWith("!") };
    const number = /^\\[1-9]/.test(token) ? Number(token.slice(1)) : Infinity;
    if (number <= groups) return { kind: "reference", number };
    if (number < Infinity) throw new SyntaxError(`${token} refers to a group that this regex does not have`);
    if (token === "\\c") throw new SyntaxError("\\c must be followed by a letter");
    return { kind: "atom", sticky: new RegExp(token, "y"), length: ANCHORS.includes(token) ? 0 : 1 };
  }

  return { pattern: choice(), groups };
}
