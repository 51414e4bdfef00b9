// One step of a derivation: the expression before and after a triple, and then the way between them, rule by rule.
import type { ExpressionTree, TraceStep } from "dshex";
import type { ComponentChildren } from "preact";
import { useState } from "preact/hooks";
import type { Value } from "../worker/protocol";
import type { Frame } from "../work/work";
import { Badge, Definitions } from "../ui/controls";
import { counted } from "../text/counts";
import { Icon } from "../ui/Icon";
import { Expression } from "./Expression";
import { Worked } from "./figures/Line";

const MAX_CONSTRAINTS = 5;

const IGNORED = {
  unmentioned: "The shape is open and does not mention this predicate, so the triple changes nothing.",
  extra: "No constraint accepts this triple, but EXTRA excuses it, so it changes nothing.",
};

const USED_UP =
  "The triple would satisfy a constraint that is used up, but the triples before it have left no room for that one.";

const NOTATION = {
  "p→v": "one triple, with predicate p and a value in v",
  "E ‖ F": "both, in any order",
  "E | F": "either",
  ε: "no more triples",
  "∅": "no match is possible",
  "∂(E)": "what is left of E after one triple",
  nullable: "content with no more triples",
};

const LOGIC = { "∧ ∨ ¬": "AND, OR and NOT, whose sides each see every triple", "⊤": "any triples match" };

const Stage = ({ title, children }: { title: string; children: ComponentChildren }) => (
  <div class="stage" role="group" aria-label={title}>
    <h3>{title}</h3>
    <div>{children}</div>
  </div>
);

function Folded({ summary, children }: { summary: string; children: ComponentChildren }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <details onToggle={(event) => setOpen(event.currentTarget.open)}>
      <summary>{summary}</summary>
      {isOpen && children}
    </details>
  );
}

interface Remainder {
  tree: ExpressionTree;
  isLast: boolean;
}

export const Nullability = ({ tree, isLast }: Remainder) => (
  <Badge tone={tree.nullable ? "good" : isLast || tree.kind === "fail" ? "bad" : "plain"}>
    {tree.nullable ? "nullable" : "not nullable"}
  </Badge>
);

function Nullable({ tree, isLast }: Remainder) {
  const meaning = tree.nullable
    ? isLast
      ? "No triple is left and none is needed: a match."
      : "It would match if the triples ended here."
    : tree.kind === "fail"
      ? "Nothing matches ∅, whatever follows."
      : isLast
        ? "No triple is left, and more are needed: no match."
        : "It needs more triples.";
  return (
    <p class="nullable">
      <Nullability {...{ tree, isLast }} /> {meaning}
    </p>
  );
}

interface StepProps {
  derivation: Value<"derivation">;
  onEnter(frame: Frame): void;
}

function Constraints({
  step,
  objectName,
  onEnter,
}: { step: TraceStep; objectName?: string } & Pick<StepProps, "onEnter">) {
  if (step.constraints.length === 0 && !step.ignored)
    return <p class="muted">No constraint has this predicate.</p>;
  const list = (constraints: TraceStep["constraints"]) => (
    <ul class="constraints">
      {constraints.map(({ text, satisfied, usedUp, reference }, at) => (
        <li key={at}>
          {usedUp ? (
            <Badge tone="warn">used up</Badge>
          ) : (
            <Badge tone={satisfied ? "good" : "bad"}>{satisfied ? "satisfies" : "does not satisfy"}</Badge>
          )}
          <code>{text}</code>
          {reference && (
            <button
              class="small"
              onClick={() =>
                onEnter({ node: reference.node, shape: reference.shape, expression: reference.expression })
              }
            >
              <Icon name="into" /> Step into {objectName}
            </button>
          )}
        </li>
      ))}
    </ul>
  );
  const rest = step.constraints.slice(MAX_CONSTRAINTS);
  return (
    <>
      {list(step.constraints.slice(0, MAX_CONSTRAINTS))}
      {rest.length > 0 && <Folded summary={counted(rest.length, "more constraint")}>{list(rest)}</Folded>}
      {step.constraints.some(({ usedUp }) => usedUp) && <p class="muted">{USED_UP}</p>}
    </>
  );
}

export function Step({ derivation, onEnter }: StepProps) {
  const { step, worked, start, startTree, position, length, triples, objectName } = derivation;
  const isLast = position === length;
  if (!step) {
    return (
      <div class="stages">
        <Stage title="Start">
          <Expression tree={startTree} />
          <Nullable tree={startTree} isLast={isLast} />
        </Stage>
        <Stage title="Notation">
          <Definitions meanings={/[∧∨¬⊤]/.test(start) ? { ...NOTATION, ...LOGIC } : NOTATION} />
        </Stage>
      </div>
    );
  }
  return (
    <div class="stages">
      <Stage title="Before">
        <Expression tree={step.before} />
      </Stage>
      <Stage title="Triple">
        <code class="consumed-triple">{triples[position - 1].long}</code>
        <Constraints {...{ step, objectName, onEnter }} />
        {step.ignored && <p class="muted">{IGNORED[step.ignored]}</p>}
      </Stage>
      <Stage title="After">
        <Expression tree={step.tree} />
        <Nullable tree={step.tree} isLast={isLast} />
      </Stage>
      {worked && worked.lines.length > 0 && (
        <Stage title="Rule by rule">
          <Worked step={worked} />
        </Stage>
      )}
    </div>
  );
}
