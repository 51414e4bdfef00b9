// The automaton that the derivatives make, with the node's path through it.
import type { teaching } from "dshex";
import { useMemo, useState } from "preact/hooks";
import { counted } from "../../text/counts";
import { Answered } from "../../ui/Diagnostics";
import {
  type Box,
  CHARACTER,
  type Drawing,
  type Mark,
  type Pen,
  type Span,
  arrow,
  spansOf,
  widthOf,
  withNotes,
  write,
} from "./drawing";
import { type FigureProps, courseIn, useFigure } from "./figure";
import { Formula } from "./Line";
import { network } from "./network";
import { Saving } from "./Saving";
import { Sheet, svgFile } from "./Sheet";

const [FIRST_STATES, MORE_STATES, MAX_STATES] = [12, 6, 48];
/** If any expression is longer than this, the states are numbered and their expressions listed apart. */
const MAX_CHARACTERS = 34;
const HEIGHT = 34;

const PENS = {
  taken: { colour: "accent", weight: 2.6 },
  ahead: { colour: "accent", weight: 1.3 },
  detour: { colour: "code-number", weight: 1.2, isDashed: true },
  other: { colour: "muted" },
} satisfies Record<string, Pen>;

const isNumbered = ({ states }: teaching.Automaton) =>
  states.some(({ expression }) => widthOf(spansOf(expression)) > MAX_CHARACTERS * CHARACTER);

/** The state after so many triples, if the path goes that far. */
const stateAt = ({ path, transitions }: teaching.Automaton, position: number): number | undefined =>
  position === 0 ? 0 : transitions[path[position - 1]]?.to;

function penOf({ path, detour }: teaching.Automaton, transition: number, position: number): Pen {
  if (path.slice(0, position).includes(transition)) return PENS.taken;
  if (path.includes(transition)) return PENS.ahead;
  return detour.includes(transition) ? PENS.detour : PENS.other;
}

function drawState(
  state: teaching.Automaton["states"][number],
  label: Span[],
  box: Box,
  isCurrent: boolean,
): Mark[] {
  const pen: Pen = {
    colour: isCurrent ? "accent" : "muted",
    weight: isCurrent ? 2 : 1,
    isDashed: !state.explored,
  };
  const ring = { ...box, width: box.width - 7, height: box.height - 7, radius: HEIGHT / 2 - 3.5 };
  return [
    { kind: "box", ...box, radius: HEIGHT / 2, pen, fill: isCurrent ? "accent-soft" : "surface", isCurrent },
    ...(state.nullable ? [{ kind: "box", ...ring, pen: { colour: "good", weight: 1.5 } } as const] : []),
    write(box.x - widthOf(label) / 2, box.y, label),
  ];
}

function draw(automaton: teaching.Automaton, position: number): Drawing {
  const { states, transitions } = automaton;
  const hasNumbers = isNumbered(automaton);
  const labels = states.map(({ expression }, at) => {
    const isConstant = expression.symbols.length === 1 && expression.symbols[0].kind === "constant";
    return hasNumbers && !isConstant ? [{ text: `q${at}` }] : spansOf(expression);
  });
  const sizes = labels.map((label) => ({
    width: widthOf(label) < 24 ? HEIGHT : widthOf(label) + 28,
    height: HEIGHT,
  }));
  const links = transitions.map(({ from, to, letter }, at) => ({
    from,
    to,
    label: letter,
    pen: penOf(automaton, at, position),
  }));
  const { boxes, marks, ...size } = network(sizes, links);
  const entry = { x: boxes[0].x, y: boxes[0].y - HEIGHT / 2 };
  const above = { x: entry.x, y: entry.y - 18 };
  return {
    ...size,
    marks: [
      ...marks,
      ...arrow(`M${above.x},${above.y}V${entry.y}`, above, entry, PENS.taken),
      ...states.flatMap((state, at) =>
        drawState(state, labels[at], boxes[at], at === stateAt(automaton, position)),
      ),
    ],
  };
}

function notesOn({ states, transitions, detour, truncated, partial }: teaching.Automaton): Span[][] {
  const [first, second] = detour.map((transition) => transitions[transition].letter);
  const notes: (Span[] | false)[] = [
    [
      { text: "Blue", colour: "accent", isBold: true },
      { text: ` is the node's path${truncated ? ", as far as it is drawn" : ""}. A ` },
      { text: "green ring", colour: "good", isBold: true },
      { text: " marks a nullable state. Arrows to ∅ are left out." },
    ],
    detour.length > 0 && [
      { text: "The dashed arrows", colour: "code-number", isBold: true },
      {
        text: ` take ${first} before ${second}, and meet the path again: both orders leave the same expression.`,
      },
    ],
    states.some(({ explored }) => !explored) && [
      { text: "A dashed state leads on to states that have not been explored." },
    ],
    partial && [{ text: "Some constraints have no arrow, since none of the node's triples satisfies them." }],
  ];
  return notes.filter((note) => note !== false);
}

function Drawn({
  automaton,
  position,
  title,
  explore,
}: {
  automaton: teaching.Automaton;
  position: number;
  title: string;
  explore(): void;
}) {
  const drawing = useMemo(() => draw(automaton, position), [automaton, position]);
  const { states } = automaton;
  const [current, notes] = [stateAt(automaton, position), notesOn(automaton)];
  const isWhole = states.every(({ explored }) => explored);
  const heading = `The automaton of ${title}`;
  const legend = isNumbered(automaton)
    ? states.map(({ expression }, at) => [{ text: `q${at} = ` }, ...spansOf(expression)])
    : [];
  return (
    <>
      <div class="caption figure-tools">
        <p>
          {counted(states.length, "state")}
          {!isWhole
            ? " so far. "
            : automaton.partial
              ? " that the node's triples can reach."
              : ", and no more to find."}
          {!isWhole && (
            <button class="link" aria-disabled={states.length >= MAX_STATES} onClick={explore}>
              Explore further
            </button>
          )}
        </p>
        <Saving
          files={{
            SVG: () => svgFile({ drawing: withNotes(drawing, [...legend, ...notes]), title: heading }),
          }}
        />
      </div>
      <Sheet drawing={drawing} title={heading} />
      <div class="figure-notes" role="group" aria-label="Notes" tabIndex={0}>
        {legend.length > 0 && current !== undefined && (
          <p>
            <code>q{current} =</code> <Formula line={states[current].expression} />
          </p>
        )}
        {notes.map((note) => (
          <p class="muted">
            {note.map(({ text, colour }) =>
              colour ? <b style={{ color: `var(--${colour})` }}>{text}</b> : text,
            )}
          </p>
        ))}
        {legend.length > 0 && (
          <details>
            <summary>The expression of each state</summary>
            {states.map(({ expression }, at) => (
              <p>
                <code>q{at} =</code> <Formula line={expression} />
              </p>
            ))}
          </details>
        )}
      </div>
    </>
  );
}

export function Automaton({ frame, derivation: { position }, title }: FigureProps) {
  const [maxStates, setMaxStates] = useState(FIRST_STATES);
  const answer = useFigure("automaton", { frame: courseIn(frame), maxStates });
  return (
    <Answered answer={answer}>
      {(automaton) => (
        <Drawn
          {...{ automaton, position, title }}
          explore={() => setMaxStates(Math.min(MAX_STATES, automaton.states.length + MORE_STATES))}
        />
      )}
    </Answered>
  );
}
