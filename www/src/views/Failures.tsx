// A list of failures, each with its way, its places and its alternatives. One of them is chosen.
import { useState } from "preact/hooks";
import { counted } from "../text/counts";
import { PlaceLink } from "../ui/Diagnostics";
import type { WordedFailure } from "../worker/verdicts";

const MAX_FAILURES = 5;

/** What is chosen is named by a path: `f0` is the first failure, `f0.1.2` one of its alternatives, `c3` a constraint. */
export interface Choosing {
  chosen: string;
  choose(path: string): void;
}

/** The failure that `path` names, or else the first. */
export function failureAt(failures: WordedFailure[], path: string): WordedFailure | undefined {
  const [first, ...rest] = path.slice(1).split(".").map(Number);
  let failure: WordedFailure | undefined = path[0] === "f" ? failures[first] : undefined;
  for (let at = 0; at < rest.length; at += 2) failure = failure?.alternatives?.[rest[at]]?.[rest[at + 1]];
  return failure ?? failures[0];
}

/** How many of `count` items to list, and the button that lists the rest. */
export function useLimit(count: number, limit: number, noun: string) {
  const [isWhole, setWhole] = useState(false);
  const button = count > limit && (
    <button class="link" onClick={() => setWhole(!isWhole)}>
      {isWhole ? "Show fewer" : `Show all ${counted(count, noun)}`}
    </button>
  );
  return [isWhole ? count : limit, button] as const;
}

export function Failures({
  failures,
  path,
  ...choosing
}: Choosing & { failures: WordedFailure[]; path: string }) {
  const [limit, more] = useLimit(failures.length, MAX_FAILURES, "failure");
  return (
    <ul class="failures">
      {failures.slice(0, limit).map(({ message, way, alternatives, schemaRange, dataRange }, at) => (
        <li key={at}>
          <div class="failure">
            <button
              class="choosable"
              aria-pressed={choosing.chosen === path + at}
              onClick={() => choosing.choose(path + at)}
            >
              {way && <span class="way">through {way}</span>}
              {message}
            </button>
            <span class="places">
              <PlaceLink field="schema" range={schemaRange} text={`schema line ${schemaRange?.start.line}`} />
              <PlaceLink field="data" range={dataRange} text={`data line ${dataRange?.start.line}`} />
            </span>
          </div>
          {alternatives?.map((inner, which) => (
            <div class="alternative" key={which}>
              <span>{which === 0 ? "either" : "or"}</span>
              <Failures failures={inner} path={`${path}${at}.${which}.`} {...choosing} />
            </div>
          ))}
        </li>
      ))}
      {more && <li>{more}</li>}
    </ul>
  );
}
