// The tokens that Turtle, ShExC and shape maps have in common, for the editors.

const LETTER = String.raw`[\w\u00b7-\uffff-]`;
const LOCAL = String.raw`(?:${LETTER}|[:%]|\\.)`;

export const IRI = /<[^\s<>"{}|^`]*>/;
export const PREFIXED_NAME = new RegExp(`(?:${LETTER}+(?:\\.+${LETTER}+)*)?:(?:\\.*${LOCAL})*`);
export const SHORT_STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/;
export const LANGUAGE_TAG = /@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*/;
export const NUMBER = /[+-]?(?:\d+\.(?=[eE][+-]?\d)|\d*\.\d+|\d+)(?:[eE][+-]?\d+)?/;

/** The prefixes that a text declares. It need not parse, as it seldom does while one types. */
export function declaredPrefixes(text: string): Record<string, string> {
  const declarations = text.matchAll(/^[ \t]*@?prefix\s+([^\s:]*):\s*<([^<>\s]*)>/gim);
  return Object.fromEntries(Array.from(declarations, ([, prefix, namespace]) => [prefix, namespace]));
}
