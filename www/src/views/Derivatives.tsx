// Steps through a derivation, into its references and back, and chooses among the figures of it.
import type { Value } from "../worker/protocol";
import { useAnswer } from "../engine/useAnswer";
import { isEmbedded } from "../state/navigation";
import { positionIn } from "../work/position";
import { go, state, trailOf, useStore, useTrail } from "../state/store";
import type { Figure, Frame, Pair } from "../work/work";
import "../styles/derivation.css";
import "../styles/figures.css";
import { Badge, Choice } from "../ui/controls";
import { figure } from "../text/counts";
import { Answered } from "../ui/Diagnostics";
import { Icon } from "../ui/Icon";
import { lazy } from "../ui/lazy";
import { focusView } from "../ui/useViewport";
import { NoPair } from "./parts/Beginning";
import type { FigureProps } from "./figures/figure";
import { useMarks } from "./marks";
import { PairPicker, useNames } from "./parts/PairPicker";
import { Nullability, Step } from "./Step";
import { StepBar } from "./parts/StepBar";
import { Order, TripleList, currentFrame, stepTo } from "./Triples";

type Derivation = Value<"derivation">;

const TITLES: Record<Figure, string> = {
  step: "Step",
  derivation: "Derivation",
  automaton: "Automaton",
  splits: "Splits",
  rounds: "Rounds",
  notepad: "Notepad",
};

const Rounds = lazy<Pair>(async () => (await import("./figures/Rounds")).Rounds);
const Notepad = lazy(async () => (await import("./figures/Notepad")).Notepad);
/** The figures of one node's derivation. */
const FIGURES = {
  step: OneStep,
  derivation: lazy<FigureProps>(async () => (await import("./figures/NodeDerivation")).NodeDerivation),
  automaton: lazy<FigureProps>(async () => (await import("./figures/Automaton")).Automaton),
  splits: lazy<FigureProps>(async () => (await import("./figures/Splits")).Splits),
};

/** The button that was pressed goes away with the frame that it was in. */
function follow(trail: Frame[]): void {
  go({ trail });
  focusView();
}

const enter = (frame: Frame) => follow([...trailOf(state), frame]);
const leave = (depth: number) => follow(trailOf(state).slice(0, Math.max(1, depth)));

function Cost({ cost, backtracking: { steps, status } }: Derivation) {
  const bar = (count: number) => ({ width: `${(100 * count) / Math.max(1, steps, cost)}%` });
  return (
    <section class="cost" aria-label="Steps taken">
      <h3>Steps on this input</h3>
      <p>
        Derivatives <b>{figure(cost)}</b>
      </p>
      <div class="bar" style={bar(cost)} />
      <p>
        Backtracking <b>{status ? figure(steps) : `gave up at ${figure(steps)}`}</b>
      </p>
      <div class="bar rival" style={bar(steps)} />
    </section>
  );
}

function Crumb({ frame, depth, isLast }: { frame: Frame; depth: number; isLast: boolean }) {
  const [node, shape] = useNames(frame);
  const text = frame.expression === undefined ? `${node}@${shape}` : `${node}@{…} in ${shape}`;
  return (
    <li>
      {isLast ? (
        <code aria-current="location">{text}</code>
      ) : (
        <button class="link code" onClick={() => leave(depth)}>
          {text}
        </button>
      )}
    </li>
  );
}

function OneStep({ derivation }: FigureProps) {
  return (
    <div class="derivation" role="group" aria-label="Derivation" tabIndex={0}>
      <div class="beside">
        <TripleList {...derivation} />
        <Cost {...derivation} />
      </div>
      <Step derivation={derivation} onEnter={enter} />
    </div>
  );
}

function Steps({ derivation, canReorder }: { derivation: Derivation; canReorder: boolean }) {
  const { triples, position, length, step, startTree } = derivation;
  return (
    <StepBar
      noun="step"
      position={position}
      last={triples.length}
      total={length}
      now={() => positionIn(triples, currentFrame())}
      moveTo={(position) => stepTo(triples, position)}
    >
      <Nullability tree={step?.tree ?? startTree} isLast={position === length} />
      {canReorder && <Order triples={triples} />}
    </StepBar>
  );
}

function OfNode({ trail, shown }: { trail: Frame[]; shown: keyof typeof FIGURES }) {
  const frame = trail.at(-1)!;
  const answer = useAnswer("derivation", frame);
  const { value, trouble } = answer;
  const step = value?.step;
  const satisfied = step?.constraints.filter((constraint) => constraint.satisfied) ?? [];
  const marked = satisfied.length > 0 ? satisfied : (step?.constraints ?? []);
  const tone = step?.tree.kind === "fail" ? "bad" : "plain";
  const schema = marked.map(({ schemaRange }) => schemaRange);
  useMarks(answer, { tone, schema, data: [step?.dataRange] }, JSON.stringify(frame));
  const [Drawn, title] = [FIGURES[shown], useNames(frame).join("@")];
  return (
    <>
      <div class="toolbar subject">
        {trail.length === 1 ? (
          <PairPicker node={frame.node} shape={frame.shape} />
        ) : (
          <>
            <button class="small" onClick={() => leave(trail.length - 1)}>
              <Icon name="back" /> Step out
            </button>
            <ol class="crumbs" aria-label="References stepped into">
              {trail.map((outer, at) => (
                <Crumb key={at} frame={outer} depth={at + 1} isLast={outer === frame} />
              ))}
            </ol>
          </>
        )}
        {value && !trouble && (
          <span class="verdict" aria-busy={answer.isStale}>
            <Badge tone={value.status === "conformant" ? "good" : "bad"}>{value.status}</Badge>
          </span>
        )}
      </div>
      <Answered answer={answer}>
        {(derivation) => (
          <>
            {shown !== "splits" && <Steps derivation={derivation} canReorder={shown !== "step"} />}
            <Drawn
              {...{ frame, derivation, title }}
              stepTo={(position) => stepTo(derivation.triples, position)}
            />
          </>
        )}
      </Answered>
    </>
  );
}

function Shown({ shown }: { shown: Figure }) {
  const trail = useTrail();
  if (shown === "notepad") return <Notepad />;
  if (trail.length === 0) return <NoPair />;
  if (shown !== "rounds") return <OfNode trail={trail} shown={shown} />;
  const [{ node, shape }] = trail;
  return (
    <>
      <div class="toolbar subject">
        <PairPicker node={node} shape={shape} />
      </div>
      <Rounds node={node} shape={shape} />
    </>
  );
}

export function Derivatives() {
  const shown = useStore("place").place.figure ?? "step";
  return (
    <>
      {!isEmbedded && (
        // After a click by pointer, the arrow keys belong to the figure.
        <div class="toolbar figures" onClick={({ detail }) => detail > 0 && focusView()}>
          <Choice label="Figure" value={shown} options={TITLES} onChange={(figure) => go({ figure })} />
        </div>
      )}
      <Shown shown={shown} />
    </>
  );
}
