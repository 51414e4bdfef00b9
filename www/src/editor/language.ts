// Highlighting. ShExC, Turtle, shape maps and SPARQL share their tokens, and differ in their keywords.
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import { IRI, LANGUAGE_TAG, NUMBER, PREFIXED_NAME, SHORT_STRING } from "../text/lexicon";

const words = (text: string) => text.trim().split(/\s+/);

const KEYWORDS = {
  shexc: words(`PREFIX BASE IMPORT start CLOSED EXTRA EXTENDS ABSTRACT EXTERNAL AND OR NOT IRI BNODE LITERAL
    NONLITERAL LENGTH MINLENGTH MAXLENGTH MININCLUSIVE MINEXCLUSIVE MAXINCLUSIVE MAXEXCLUSIVE TOTALDIGITS
    FRACTIONDIGITS true false`),
  turtle: words("PREFIX BASE GRAPH true false"),
  map: words("FOCUS START"),
  sparql:
    words(`PREFIX SELECT DISTINCT WHERE FILTER NOT EXISTS OPTIONAL UNION MINUS BIND AS GROUP BY HAVING IN
    VALUES true false`),
  ocl: words("context inv self and or xor not implies if then else endif let in true false"),
  typescript: words("export interface type extends string number bigint boolean"),
};

const LINE_COMMENTS: Partial<Record<Notation, string>> = { ocl: "--", typescript: "//" };
const commentOf = (notation: Notation) => LINE_COMMENTS[notation] ?? "#";

export type Notation = keyof typeof KEYWORDS;

interface Lexer {
  /** What ends the comment or string that runs on from an earlier line. */
  closer?: string;
  /** How many brackets are open. */
  depth: number;
}

const anchored = (...patterns: RegExp[]) =>
  new RegExp(`^(?:${patterns.map(({ source }) => source).join("|")})`);
const [NAME, STRING, TAG, DIGITS] = [
  anchored(IRI, PREFIXED_NAME),
  anchored(SHORT_STRING),
  anchored(LANGUAGE_TAG),
  anchored(NUMBER),
];
const REFERENCE = new RegExp(`^@!?\\s*(?:${IRI.source}|${PREFIXED_NAME.source}|START)`);

function runOn(stream: StringStream, lexer: Lexer, closer: string): string {
  lexer.closer = closer;
  while (!stream.eol() && lexer.closer) {
    if (stream.match(closer)) lexer.closer = undefined;
    else if (stream.next() === "\\") stream.next();
  }
  return closer === "*/" ? "comment" : "string";
}

function token(notation: Notation, stream: StringStream, lexer: Lexer): string | null {
  if (lexer.closer) return runOn(stream, lexer, lexer.closer);
  if (stream.eatSpace()) return null;
  if (stream.match(commentOf(notation))) {
    stream.skipToEnd();
    return "comment";
  }
  if (stream.match("/*")) return runOn(stream, lexer, "*/");
  if (stream.match(/^("""|''')/)) return runOn(stream, lexer, stream.current());
  if (stream.match(STRING)) return "string";
  if (stream.match(/^@(prefix|base)\b(?!:)/)) return "keyword";
  if (notation !== "turtle" && stream.match(REFERENCE)) return "typeName";
  if (stream.match(TAG)) return "string";
  if (notation === "sparql" && stream.match(/^\?\w+/)) return "typeName";
  if (notation === "shexc" && stream.match("//")) return "operator";
  if (notation === "shexc" && stream.match(/^\/(?:[^/\\]|\\.)+\/[smixq]*/)) return "string";
  if (notation !== "ocl" && notation !== "typescript" && stream.match(NAME)) {
    const isFirst = /^(ABSTRACT\s+)?$/i.test(stream.string.slice(0, Math.min(stream.start, 40)));
    return isFirst && lexer.depth === 0 && notation !== "map"
      ? "typeName"
      : stream.current()[0] === "<"
        ? "url"
        : "name";
  }
  if (stream.match(DIGITS)) return "number";
  if (stream.match(/^\w+/)) {
    const word = stream.current().toLowerCase();
    return word === "a" || KEYWORDS[notation].some((keyword) => keyword.toLowerCase() === word)
      ? "keyword"
      : null;
  }
  const sign = stream.next() ?? "";
  if ("{[(".includes(sign)) lexer.depth++;
  if ("}])".includes(sign)) lexer.depth = Math.max(0, lexer.depth - 1);
  return "*+?|^~&$".includes(sign) ? "operator" : "punctuation";
}

const style = HighlightStyle.define([
  { tag: tags.comment, color: "var(--code-comment)", fontStyle: "italic" },
  { tag: tags.keyword, color: "var(--code-keyword)" },
  { tag: tags.operator, color: "var(--code-keyword)", fontWeight: "600" },
  { tag: tags.typeName, color: "var(--code-label)", fontWeight: "600" },
  { tag: tags.string, color: "var(--code-string)" },
  { tag: tags.number, color: "var(--code-number)" },
  { tag: [tags.url, tags.punctuation], color: "var(--muted)" },
]);

export function highlighting(notation: Notation) {
  const language = StreamLanguage.define<Lexer>({
    startState: () => ({ depth: 0 }),
    token: (stream, lexer) => token(notation, stream, lexer),
    // Turtle's lines are indented by hand, and a new one follows the line above.
    indent: ({ depth }, after, { unit }) =>
      notation === "shexc" ? unit * Math.max(0, depth - Number(/^\s*[}\])]/.test(after))) : null,
    languageData: {
      commentTokens: { line: commentOf(notation) },
      closeBrackets: { brackets: ["(", "[", "{", '"', '"""'] },
    },
  });
  return [language, syntaxHighlighting(style)];
}
