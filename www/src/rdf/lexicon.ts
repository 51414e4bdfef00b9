// The tokens that Turtle, ShExC and shape maps have in common.
import type { Prefixes } from "./names";

const LETTER = String.raw`[\w\u00b7-\uffff-]`;
const LOCAL = String.raw`(?:${LETTER}|[:%]|\\.)`;

export const IRI = /<[^\s<>"{}|^`]*>/;
export const PREFIXED_NAME = new RegExp(`(?:${LETTER}+(?:\\.+${LETTER}+)*)?:(?:\\.*${LOCAL})*`);
export const SHORT_STRING = /"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'/;
export const LONG_STRING = /"""(?:[^\\]|\\.)*?"""|'''(?:[^\\]|\\.)*?'''/;
export const LANGUAGE_TAG = /@[a-zA-Z]+(?:-[a-zA-Z0-9]+)*/;
export const NUMBER = /[+-]?(?:\d+\.(?=[eE][+-]?\d)|\d*\.\d+|\d+)(?:[eE][+-]?\d+)?/;

/** The prefixes that a text declares. It need not parse, as it seldom does while one types. */
export function declaredPrefixes(text: string): Prefixes {
  const declarations = text.matchAll(/^[ \t]*@?prefix\s+([^\s:]*):\s*<([^<>\s]*)>/gim);
  return Object.fromEntries(Array.from(declarations, ([, prefix, namespace]) => [prefix, namespace]));
}

/** The first base IRI that a text declares. */
export const declaredBase = (text: string) => /^[ \t]*@?base\s*<([^<>\s]*)>/im.exec(text)?.[1];
