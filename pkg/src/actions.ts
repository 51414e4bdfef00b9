// Lets the module call the handlers of semantic actions.
import { COUNT, FUNCTION, type Rule, recordOf, request } from "./check.js";
import { type ShexError, messageOf, usageError } from "./error.js";
import { ask } from "./runtime.js";
import type { MatchOptions } from "./types.js";

export const MATCH_OPTIONS: Record<keyof MatchOptions, Rule> = {
  actions: recordOf(FUNCTION),
  maxWork: COUNT,
};

type Dispatch = (extension: string, call: string) => boolean;

/**
 * Asks the module a question that may run actions. An exception must not unwind through the module,
 * so it fails the remaining actions, and is thrown once the module has returned.
 */
export function askWithActions<T>(
  options: MatchOptions & { question?: string },
  work: (request: string, dispatch?: Dispatch) => string,
): T {
  const { actions } = options;
  if (!actions) return ask(() => work(request(options)));
  let failure: ShexError | undefined;
  const dispatch: Dispatch = (extension, call) => {
    try {
      const outcome: unknown = !failure && actions[extension](JSON.parse(call));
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
  const fields = { ...options, actions: undefined, extensions: Object.keys(actions) };
  const answer = ask<T>(() => work(request(fields), dispatch));
  if (failure) throw failure;
  return answer;
}
