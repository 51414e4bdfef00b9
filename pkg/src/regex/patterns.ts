// Runs the patterns of ShExMap's `regex` for one transformation, under one budget.
import { ShexError, messageOf } from "../error.js";
import { type Budget, searcher } from "./search.js";

/** A few seconds. */
const BASE_STEPS = 10_000_000;
const STEPS_PER_CHARACTER = 100;

/** @internal */
export class Patterns {
  private readonly searchers = new Map<string, ReturnType<typeof searcher>>();
  private readonly budget: Budget;

  constructor(private readonly maxWork?: number) {
    this.budget = { steps: maxWork ?? BASE_STEPS };
  }

  /** For the module to call. An exception must not unwind through that, and so becomes a text. */
  readonly groupsOf = (pattern: string, text: string): (string | undefined)[] | null | string => {
    try {
      const search = this.searchers.get(pattern) ?? searcher(pattern, this.budget);
      this.searchers.set(pattern, search);
      if (this.maxWork === undefined) this.budget.steps += STEPS_PER_CHARACTER * text.length;
      return search(text);
    } catch (error) {
      return messageOf(error);
    }
  };

  /** The module takes a search that gave up for one that found nothing. Its error has the right place. */
  blamed(error: unknown): unknown {
    if (this.budget.steps >= 0 || !(error instanceof ShexError)) return error;
    const message = "no answer: this regex takes too many steps";
    const help = "write it so that a text can match in fewer ways, or raise the `maxWork` option";
    return new ShexError("limit", [{ ...error.diagnostics[0], code: "work-limit", message, help }]);
  }
}
