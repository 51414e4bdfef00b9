// Searches as `RegExp.prototype.exec` does (ECMA-262, 22.2.2), but counts its steps.
// The host's own search cannot be stopped, and a pattern such as `(a+)+$` would keep it for years.
import { type Pattern, type Repeat, parsePattern } from "./parse.js";

/** The steps that searches may still take. Below zero, a search gives up. */
export interface Budget {
  steps: number;
}

type Groups = (string | undefined)[];

type Task =
  | Pattern
  | { kind: "end of group"; number: number; start: number }
  /** A repetition that was not required must not be empty. */
  | { kind: "progress"; start: number };

type Tasks = { first: Task; rest: Tasks } | undefined;

/** One way in which the match may go on. */
interface Attempt {
  at: number;
  groups: Groups;
  tasks: Tasks;
}

/** Gives the groups of the first match in a text, or `null` if there is none or the budget runs out. */
export function searcher(source: string, budget: Budget): (text: string) => Groups | null {
  const { pattern, groups } = parsePattern(source);
  return (text) => {
    const [search, unset] = [new Search(text, budget, false), Array<undefined>(groups + 1).fill(undefined)];
    for (let at = 0; at <= text.length && budget.steps >= 0; at++) {
      const found = search.match(pattern, at, unset);
      if (found && budget.steps >= 0) return found.slice(1);
    }
    return null;
  };
}

class Search {
  constructor(
    private readonly text: string,
    private readonly budget: Budget,
    /** Within a look-behind, the text is read from right to left. */
    private readonly isBackwards: boolean,
  ) {}

  match(pattern: Pattern, at: number, groups: Groups): Groups | undefined {
    const attempts: Attempt[] = [{ at, groups, tasks: { first: pattern, rest: undefined } }];
    for (let attempt; (attempt = attempts.pop()) && this.budget.steps-- >= 0;) {
      if (!attempt.tasks) return attempt.groups;
      const { first, rest } = attempt.tasks;
      for (const next of this.perform(first, { ...attempt, tasks: rest }).reverse()) attempts.push(next);
    }
    return undefined;
  }

  /** The ways to go on once `task` is begun, the preferred one first. */
  private perform(task: Task, attempt: Attempt): Attempt[] {
    const { at, groups } = attempt;
    const moved = (length: number) => ({ ...attempt, at: this.isBackwards ? at - length : at + length });
    switch (task.kind) {
      case "atom": {
        const next = moved(task.length);
        task.sticky.lastIndex = Math.min(at, next.at);
        return next.at >= 0 && task.sticky.test(this.text) ? [next] : [];
      }
      case "choice":
        return task.branches.map((branch) =>
          this.queued(this.isBackwards ? [...branch].reverse() : branch, attempt),
        );
      case "group":
        return [this.queued([task.body, { kind: "end of group", number: task.number, start: at }], attempt)];
      case "end of group": {
        const captured = this.copy(groups);
        captured[task.number] = this.text.substring(task.start, at);
        return [{ ...attempt, groups: captured }];
      }
      case "reference": {
        const wanted = groups[task.number] ?? "";
        this.budget.steps -= wanted.length;
        const isThere = this.isBackwards ? this.text.endsWith(wanted, at) : this.text.startsWith(wanted, at);
        return isThere ? [moved(wanted.length)] : [];
      }
      case "look": {
        const found = new Search(this.text, this.budget, task.isBehind).match(task.body, at, groups);
        return Boolean(found) === task.isNegated ? [] : [{ ...attempt, groups: found ?? groups }];
      }
      case "repeat":
        return this.repeat(task, attempt);
      case "progress":
        return at === task.start ? [] : [attempt];
    }
  }

  private repeat(repeat: Repeat, attempt: Attempt): Attempt[] {
    const { body, min, max, isLazy } = repeat;
    if (max === 0) return [attempt];
    const cleared = { ...attempt, groups: this.copy(attempt.groups).fill(undefined, ...repeat.groups) };
    const rest = { ...repeat, min: min - 1, max: max - 1 };
    if (min > 0) return [this.queued([body, rest], cleared)];
    const again = this.queued([body, { kind: "progress", start: attempt.at }, rest], cleared);
    return isLazy ? [attempt, again] : [again, attempt];
  }

  /** `attempt`, with `tasks` to do before its own. */
  private queued(tasks: Task[], attempt: Attempt): Attempt {
    this.budget.steps -= tasks.length;
    return { ...attempt, tasks: tasks.reduceRight((rest: Tasks, first) => ({ first, rest }), attempt.tasks) };
  }

  private copy(groups: Groups): Groups {
    this.budget.steps -= groups.length;
    return [...groups];
  }
}
