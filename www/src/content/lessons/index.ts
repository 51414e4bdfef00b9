// The lessons in their order, and the work that practice opens on.
import { type Work, workOf } from "../../work/work";
import { BEGINNINGS } from "./beginnings";
import { DERIVATIVES } from "./derivatives";
import type { Lesson } from "./lesson";
import { TYPINGS } from "./typings";

export const LESSONS: Lesson[] = [...BEGINNINGS, ...DERIVATIVES, ...TYPINGS];

/** A seed that is missing, or no whole number, is 1. */
export function practice(seed: string | null): Work {
  const place = { lesson: "practice", seed: /^\d{1,9}$/.test(seed ?? "") ? Number(seed) : 1 };
  return workOf("Practice", {}, { ...place, view: "derivatives", figure: "notepad" });
}
