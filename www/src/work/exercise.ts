// What an exercise is, and a lesson that a teacher has written. Links and drafts hold both in this form for ever.
import type { teaching } from "dshex";
import { READINGS, Unreadable, among, count, listOf, optional, record, string } from "./work";

export interface OnExpression {
  kind: "nullable" | "rule" | "derivative";
  /** In the paper's notation. */
  expression: string;
  /** The triple or letter to derive by. */
  item: string;
  reading: teaching.Reading;
  /** Of the lines that rewrite a ∂, the one whose rule is asked for. It counts from 0, and wraps around. */
  line?: number;
}

/** Write data in which `:n` has the schema's first shape. */
interface DataExercise {
  kind: "data";
  schema: string;
  /** What to write, in words. If there are any, the schema is not shown. */
  task?: string;
}

/** Write a shape that sorts the graphs as this schema does. The schema is not shown, and proves that it can be done. */
export interface ShapeExercise {
  kind: "shape";
  schema: string;
  graphs: string[];
  /** How many of each sort to show, if not all. */
  most?: number;
}

export type OnSchema = DataExercise | ShapeExercise;
export type Exercise = OnExpression | OnSchema;

export const isOnSchema = (exercise: Exercise): exercise is OnSchema => "schema" in exercise;

/** Raise it for any change of meaning, and keep a reader for every earlier one. */
const VERSION = 1;

/** Its title and its example are those of the work that it is part of. */
export interface OwnLesson {
  version: typeof VERSION;
  /** Shown as it was typed. */
  text: string;
  exercises: Exercise[];
}

export const BLANK_LESSON: OwnLesson = { version: VERSION, text: "", exercises: [] };

const FORMS = [
  record({
    kind: among(["nullable", "rule", "derivative"]),
    expression: string,
    item: string,
    reading: among(READINGS),
    line: optional(count),
    schema: (value) => value === undefined,
  }),
  record({ kind: among(["data"]), schema: string, task: optional(string) }),
  record({ kind: among(["shape"]), schema: string, graphs: listOf(string), most: optional(count) }),
];
const isLesson = record({
  version: among([VERSION]),
  text: string,
  exercises: listOf((value) => FORMS.some((hasForm) => hasForm(value))),
});

export function readOwnLesson(stored: unknown): OwnLesson | Unreadable {
  if (isLesson(stored)) return stored as OwnLesson;
  const { version } = Object(stored);
  return new Unreadable(version > VERSION ? "was made by a newer playground" : undefined);
}
