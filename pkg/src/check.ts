// Checks arguments at run time, for callers that have no type checker.
import { messageOf, usageError } from "./error.js";
import type { Source, Term } from "./types.js";

/** What a value must be: in words, and as a test. */
export type Rule = readonly [expected: string, test: (value: unknown) => boolean];

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

// `instanceof` fails for arrays from another realm, such as a test runner's sandbox.
function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isSource(value: unknown): value is Source {
  return typeof value === "string" || kindOf(value) === "Uint8Array";
}

export function isPlain(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === "[object Object]";
}

export const STRING: Rule = ["a string", (value) => typeof value === "string"];
export const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
export const COUNT: Rule = [
  "a whole number from 0 up",
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
];
export const FUNCTION: Rule = ["a function", (value) => typeof value === "function"];
export const SOURCE: Rule = ["a string or a Uint8Array", isSource];
export const PLAIN: Rule = ["an object", isPlain];
export const ANY: Rule = ["anything", () => true];

export function oneOf(...choices: string[]): Rule {
  return [
    `one of ${choices.map((choice) => `"${choice}"`).join(", ")}`,
    (value) => choices.includes(value as string),
  ];
}

export function either(first: Rule, second: Rule): Rule {
  return [`${first[0]}, or ${second[0]}`, (value) => first[1](value) || second[1](value)];
}

export function recordOf([expected, test]: Rule): Rule {
  return [
    `an object whose every value is ${expected}`,
    (value) => isPlain(value) && Object.values(value).every(test),
  ];
}

export function arrayOf([expected, test]: Rule): Rule {
  return [
    `an array whose every item is ${expected}`,
    (value) => Array.isArray(value) && Array.from(value).every(test),
  ];
}

function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return String(value);
  return `${/^[AEIO]/.test(kindOf(value)) ? "an" : "a"} ${kindOf(value)}`;
}

export function check(name: string, value: unknown, [expected, test]: Rule): void {
  if (!test(value)) throw usageError("bad-argument", `${name} must be ${expected}, not ${shown(value)}`);
}

/** Refuses an option that `rules` does not know. One that is `undefined` counts as left out. */
export function checkOptions<Options extends object>(
  options: Options,
  rules: Record<keyof Options, Rule>,
): void {
  check("the options", options, PLAIN);
  for (const key of Object.keys(options)) {
    if (!Object.hasOwn(rules, key)) {
      throw usageError(
        "unknown-option",
        `there is no option ${shown(key)}; the options here are ${Object.keys(rules).join(", ")}`,
      );
    }
    const value = options[key as keyof Options];
    if (value !== undefined) check(`the option \`${key}\``, value, rules[key as keyof Options]);
  }
}

const encoder = new TextEncoder();

/** The two arguments by which a text enters the module. */
export function bytesOf(name: string, source: Source): [bytes: Uint8Array, isString: boolean] {
  check(name, source, SOURCE);
  return typeof source === "string" ? [encoder.encode(source), true] : [source, false];
}

const scratch = new Uint8Array(1 << 16);

/** As `bytesOf`, but valid only until the next call. A new array costs more than encoding a short text. */
export function borrowedBytesOf(name: string, source: Source): [bytes: Uint8Array, isString: boolean] {
  if (typeof source !== "string" || 3 * source.length > scratch.length) return bytesOf(name, source);
  return [scratch.subarray(0, encoder.encodeInto(source, scratch).written), true];
}

export function jsonOf(name: string, value: object): string {
  try {
    return JSON.stringify(value);
  } catch (cause) {
    throw usageError("bad-argument", `${name} cannot be written as JSON: ${messageOf(cause)}`, cause);
  }
}

/** The arguments of a call as the module takes them. It reads whole numbers only, so Infinity becomes a large one. */
export function request(fields: object): string {
  let members = "";
  for (const key of Object.keys(fields)) {
    const value: unknown = fields[key as keyof object];
    if (value === undefined) continue;
    const bounded = typeof value === "number" ? Math.min(value, Number.MAX_SAFE_INTEGER) : value;
    members += `${members && ","}"${key}":${JSON.stringify(bounded)}`;
  }
  return `{${members}}`;
}

const isOptionalString = (value: unknown) => value === undefined || typeof value === "string";

/** With U+FFFD for each half of a surrogate pair that stands alone, as when a text is encoded. */
const wellFormed = (text: string) => text.replace(/\p{Surrogate}/gu, "\uFFFD");

/** A term in our spelling, from ours or that of RDF/JS. */
export function termOf(name: string, term: unknown): Term {
  if (typeof term === "string") return wellFormed(term);
  if (isObject(term) && typeof term.value === "string") {
    const { termType, language } = term;
    const value = wellFormed(term.value);
    if (termType === "NamedNode") return value;
    if (termType === "BlankNode") return `_:${value}`;
    const type = termType === "Literal" && isObject(term.datatype) ? term.datatype.value : term.type;
    if (
      (termType === undefined || termType === "Literal") &&
      isOptionalString(type) &&
      isOptionalString(language)
    ) {
      return language ? { value, language } : { value, type };
    }
  }
  const found = isObject(term) && typeof term.termType === "string" ? `a ${term.termType}` : shown(term);
  throw usageError("bad-argument", `${name} must be an IRI, a blank node or a literal, not ${found}`);
}
