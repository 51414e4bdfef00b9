// How an editor's gutter hears what can be folded. It is loaded with the page, as the rest of this folder is not.
import { type RangeSet, type RangeValue, StateEffect } from "@codemirror/state";
import type { ViewUpdate } from "@codemirror/view";

export const setFoldable = StateEffect.define<RangeSet<RangeValue>>();

export const foldingChanged = ({ transactions }: ViewUpdate) =>
  transactions.some(({ effects }) => effects.some((effect) => effect.is(setFoldable)));
