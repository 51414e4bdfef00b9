// The options that put labels beside IRIs.
import { BOOLEAN, type Rules, STRING, arrayOf, either, recordOf } from "./check.js";
import type { LabelCall } from "./generated.js";
import type { LabelOptions } from "./types.js";

export const LABEL_OPTIONS: Rules<LabelOptions> = {
  labels: either(BOOLEAN, recordOf(STRING)),
  languages: arrayOf(STRING),
};

export function labelCall({ labels, languages }: LabelOptions): LabelCall | undefined {
  if (!labels && !languages) return undefined;
  return { given: typeof labels === "object" ? labels : undefined, fromData: labels === true, languages };
}
