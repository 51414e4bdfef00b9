// Lets the module call the handlers of semantic actions.
import { COUNT, FUNCTION, type Rules, recordOf } from "./check.js";
import { type ShexError, messageOf, usageError } from "./error.js";
import type { ActionCall, Matching } from "./generated.js";
import { labelCall } from "./labels.js";
import { call } from "./runtime.js";
import type { LabelOptions, MatchOptions } from "./types.js";

export const MATCH_OPTIONS: Rules<MatchOptions> = {
  actions: recordOf(FUNCTION),
  maxWork: COUNT,
};

type Dispatch = (extension: string, action: ActionCall) => boolean;

/**
 * Asks the module a question that may run actions. An exception must not unwind through the module,
 * so it fails the remaining actions, and is thrown once the module has returned.
 */
export function callWithActions<T>(
  options: MatchOptions & LabelOptions,
  work: (matching: Matching, dispatch?: Dispatch) => T,
): T {
  const { actions } = options;
  const matching = { maxWork: options.maxWork, labelling: labelCall(options) };
  if (!actions) return call(() => work(matching));
  let failure: ShexError | undefined;
  const dispatch: Dispatch = (extension, action) => {
    try {
      const outcome: unknown = !failure && actions[extension](action);
      if (outcome instanceof Promise) throw new Error("it returned a promise, and validation cannot wait");
      return outcome !== false;
    } catch (cause) {
      failure = usageError(
        "handler-failed",
        `the handler of <${extension}> failed: ${messageOf(cause)}`,
        cause,
      );
      return false;
    }
  };
  const answer = call(() => work({ ...matching, extensions: Object.keys(actions) }, dispatch));
  if (failure) throw failure;
  return answer;
}
