// Checks arguments at run time, for callers that have no type checker. The compiler holds each rule to its type.
import { usageError } from "./error.js";
import type { Source } from "./types.js";

/** What a value must be: in words, and as a test. */
export type Rule<T = unknown> = readonly [expected: string, test: (value: unknown) => value is T];

/** A rule for each option. */
export type Rules<Options> = { [Key in keyof Required<Options>]: Rule<Options[Key]> };

export function rule<T>(expected: string, test: (value: unknown) => boolean): Rule<T> {
  return [expected, test as (value: unknown) => value is T];
}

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

export const STRING = rule<string>("a string", (value) => typeof value === "string");
export const BOOLEAN = rule<boolean>("true or false", (value) => typeof value === "boolean");
export const COUNT = rule<number>(
  "a whole number from 0 up",
  (value) => value === Infinity || (Number.isInteger(value) && (value as number) >= 0),
);
/** What a function takes and returns shows only when it is called. */
export const FUNCTION = rule<() => never>("a function", (value) => typeof value === "function");
export const SOURCE = rule<Source>("a string or a Uint8Array", isSource);
export const PLAIN = rule<object>("an object", isPlain);
export const ARRAY = rule<unknown[]>("an array", Array.isArray);
/** For what is checked where it is used. */
export const ANY = rule<never>("anything", () => true);

export function oneOf<T extends string>(choices: readonly T[]): Rule<T> {
  return rule(`one of ${choices.map((choice) => `"${choice}"`).join(", ")}`, (value) =>
    choices.includes(value as T),
  );
}

export function either<A, B>(first: Rule<A>, second: Rule<B>): Rule<A | B> {
  return rule(`${first[0]}, or ${second[0]}`, (value) => first[1](value) || second[1](value));
}

export function recordOf<T>([expected, test]: Rule<T>): Rule<Record<string, T>> {
  return rule(
    `an object whose every value is ${expected}`,
    (value) => isPlain(value) && Object.values(value).every(test),
  );
}

export function arrayOf<T>([expected, test]: Rule<T>): Rule<T[]> {
  return rule(
    `an array whose every item is ${expected}`,
    (value) => Array.isArray(value) && Array.from(value).every(test),
  );
}

export function shown(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (value === null || (typeof value !== "object" && typeof value !== "function")) return String(value);
  return `${/^[AEIO]/.test(kindOf(value)) ? "an" : "a"} ${kindOf(value)}`;
}

export function check(name: string, value: unknown, [expected, test]: Rule): void {
  if (!test(value)) throw usageError("bad-argument", `${name} must be ${expected}, not ${shown(value)}`);
}

/** Refuses an option that `rules` does not know, which the module would pass over. `undefined` counts as left out. */
export function checkOptions<Options extends object>(options: Options, rules: Rules<NoInfer<Options>>): void {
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

/** Whether `options` leaves out all that `rules` know, but perhaps for one. */
export function givesOnly<Options>(
  options: Options,
  rules: Rules<NoInfer<Options>>,
  one?: keyof Options,
): boolean {
  for (const key in rules) if (key !== one && options[key as keyof Options] !== undefined) return false;
  return true;
}
