// Makes exercises from a seed. A teacher may have set a seed as homework, so what each one gives must never change.
import type { Exercise } from "../work/exercise";

const LETTERS = ["a", "b", "c"];
const PREDICATES = [":name", ":tag", ":link", ":note", ":size", ":part"];
const VALUES = ["xsd:string", "xsd:integer", "IRI", "[1 2 3]", '["x" "y"]'];

/** A linear congruential generator, whose high bits are good enough for choosing. */
class Dice {
  constructor(private state: number) {
    // Neighbouring seeds take a few turns to part.
    for (let turn = 0; turn < 3; turn++)
      this.state = Math.imul(this.state ^ (this.state >>> 15), 0x2c1b3c6d) + 1;
  }

  below(limit: number): number {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return Math.floor((this.state / 2 ** 32) * limit);
  }

  pick<T>(choices: T[]): T {
    return choices[this.below(choices.length)];
  }

  shuffled<T>(items: T[]): T[] {
    const rest = [...items];
    return items.map(() => rest.splice(this.below(rest.length), 1)[0]);
  }
}

/** Three letters, of which two are in a group. A group that is repeated has plain members, to keep it readable. */
function expression(dice: Dice): string {
  const [inner, outer] = dice.pick([
    ["‖", "|"],
    ["|", "‖"],
    ["‖", "‖"],
  ]);
  const count = dice.pick(inner === outer ? ["*", "?", "+"] : ["", "", "*", "?"]);
  const counted = (letter: string) => letter + dice.pick(["", "", "*", "*", "?", "+", "{2}"]);
  const pair = dice.shuffled(LETTERS).slice(0, 2);
  const group = `(${(count ? pair : pair.map(counted)).join(` ${inner} `)})${count}`;
  return dice.shuffled([group, counted(dice.pick(LETTERS))]).join(` ${outer} `);
}

/** A shape that needs its first constraint, and puts the other two in a group. */
function shape(dice: Dice, predicates: string[], values: string[]): string {
  const [first, second, third] = predicates.map((predicate) => `${predicate} ${dice.pick(values)}`);
  const group = dice.pick([
    `( ${second} | ${third} )`,
    `( ${second} ; ${third} ) ?`,
    `( ${second} | ${third} + )`,
    `${second} ? ;\n  ${third} +`,
    `( ${second} ; ${third} ) +`,
  ]);
  return `:S {\n  ${first}${dice.pick(["", " +", " {2}"])} ;\n  ${group}\n}`;
}

/** Every graph with up to two triples for each of three predicates. */
function graphsOver(predicates: string[]): string[] {
  return Array.from({ length: 27 }, (_, digits) => {
    const lists = predicates.flatMap((predicate, at) => {
      const objects = ["", "1", "1, 2"][Math.floor(digits / 3 ** at) % 3];
      return objects ? `${predicate} ${objects}` : [];
    });
    return lists.length > 0 ? `:n ${lists.join(" ; ")} .` : "";
  });
}

/** One exercise of each kind. */
export function exercisesFrom(seed: number): Exercise[] {
  const dice = new Dice(seed);
  const onExpression = () => {
    const text = expression(dice);
    const item = dice.pick(LETTERS.filter((letter) => text.includes(letter)));
    return { expression: text, item, reading: "triples" as const };
  };
  const predicates = LETTERS.map((letter) => `:${letter}`);
  return [
    { kind: "nullable", ...onExpression() },
    { kind: "rule", ...onExpression(), line: dice.below(5) },
    { kind: "derivative", ...onExpression() },
    { kind: "data", schema: shape(dice, dice.shuffled(PREDICATES), VALUES) },
    {
      kind: "shape",
      schema: shape(dice, dice.shuffled(predicates), ["."]),
      graphs: dice.shuffled(graphsOver(predicates)),
      most: 4,
    },
  ];
}
