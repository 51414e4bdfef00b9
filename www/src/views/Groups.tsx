// The failures of all results, counted by the constraint that they break.
import { useState } from "preact/hooks";
import { useAnswer } from "../engine/useAnswer";
import { Badge, matching } from "../ui/controls";
import { counted, figure } from "../text/counts";
import { Answered } from "../ui/Diagnostics";
import { Failures, failureAt } from "./Failures";
import { useMarks } from "./marks";

const MAX_GROUPS = 200;

export function Groups({ filter }: { filter: string }) {
  const answer = useAnswer("groups", null);
  const matches = matching(filter);
  const groups = (answer.value ?? []).filter(({ constraint, shape, examples }) =>
    matches(`${constraint} ${shape} ${examples[0].message}`),
  );
  const [choice, setChoice] = useState({ group: 0, path: "f0" });
  const open = choice.group < groups.length ? choice.group : 0;
  const example = groups[open] && failureAt(groups[open].examples, choice.path);
  const marks = example && { tone: "bad" as const, schema: [example.schemaRange], data: [example.dataRange] };
  useMarks(answer, marks, JSON.stringify(choice));
  return (
    <Answered answer={answer}>
      {() => (
        <ul class="groups" aria-label="Failures by constraint">
          {groups.slice(0, MAX_GROUPS).map(({ constraint, shape, kind, count, examples }, group) => (
            <li key={group}>
              <button
                class="choosable"
                aria-expanded={group === open}
                onClick={() => setChoice({ group, path: "f0" })}
              >
                <Badge tone="bad">{figure(count)}</Badge>
                <code>{constraint}</code>
                <span class="muted">
                  {kind} in <code>{shape}</code>
                </span>
              </button>
              {group === open && (
                <>
                  <Failures
                    failures={examples}
                    path="f"
                    chosen={choice.path}
                    choose={(path) => setChoice({ group, path })}
                  />
                  {count > examples.length && (
                    <p class="muted">and {figure(count - examples.length)} more like these</p>
                  )}
                </>
              )}
            </li>
          ))}
          {groups.length > MAX_GROUPS && (
            <li class="muted">and {counted(groups.length - MAX_GROUPS, "smaller group")}</li>
          )}
        </ul>
      )}
    </Answered>
  );
}
