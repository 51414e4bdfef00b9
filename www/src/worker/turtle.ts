// Adds and removes triples in Turtle, and leaves the rest of the text as its author wrote it.
import type { Graph, Repair, Triple } from "dshex";
import { IRI, LANGUAGE_TAG, LONG_STRING, NUMBER, PREFIXED_NAME, SHORT_STRING } from "../rdf/lexicon";
import { Names, sameTerm } from "../rdf/names";
import { type Splice, spliced } from "../rdf/splice";

interface Token {
  text: string;
  from: number;
  to: number;
}

const NAME = `${IRI.source}|${PREFIXED_NAME.source}`;
const LITERAL = `(?:${LONG_STRING.source}|${SHORT_STRING.source})(?:\\s*${LANGUAGE_TAG.source}|\\s*\\^\\^\\s*(?:${NAME}))?`;
const TOKEN = new RegExp(`#.*|${LITERAL}|${NAME}|${NUMBER.source}|\\w+|\\S`, "g");

function* tokensFrom(text: string, offset: number): Generator<Token, undefined> {
  const pattern = new RegExp(TOKEN);
  pattern.lastIndex = offset;
  for (const { 0: found, index } of text.matchAll(pattern)) {
    if (found[0] !== "#") yield { text: found, from: index, to: index + found.length };
  }
}

/** Where the object that begins at `from` ends, with all that it has in brackets. */
function endOfObject(text: string, from: number): number {
  let depth = 0;
  for (const token of tokensFrom(text, from)) {
    if (token.text === "[" || token.text === "(") depth++;
    if (token.text === "]" || token.text === ")") depth--;
    if (depth === 0) return token.to;
  }
  return text.length;
}

/** Deletes a span except for its comments, and with it a line that it leaves blank. */
function cut(text: string, from: number, to: number): Splice {
  let [kept, end] = ["", from];
  for (const token of tokensFrom(text.slice(0, to), from)) {
    const gap = text.slice(end, token.from);
    if (gap.includes("#")) kept += gap;
    end = token.to;
  }
  if (text.slice(end, to).includes("#")) kept += text.slice(end, to);
  const rest = /^[ \t]*\n/.exec(text.slice(to, to + 200));
  const isWholeLine = rest && (from === 0 || text[from - 1] === "\n");
  return { from, to: to + (isWholeLine ? rest[0].length : 0), insert: kept };
}

/** One change, planned at an offset of the original text and worked out on the text as it then is. */
type Plan = [offset: number, make: (text: string) => Splice];

export class TurtleText {
  readonly #tokens: Token[];
  readonly #names: Names;

  /** `graph` was read from `text`, with locations. */
  constructor(
    readonly text: string,
    readonly graph: Graph,
  ) {
    this.#tokens = [...tokensFrom(text, 0)];
    this.#names = new Names(graph.prefixes);
  }

  /**
   * The splices that make a repair, to be applied in turn; none if a triple has no place in the text.
   * They go from the end to the start, so that what lies before each is still the original.
   */
  splicesFor({ remove, add }: Repair): Splice[] | undefined {
    const plans: Plan[] = [];
    const additions = [...add];
    for (const triple of remove) {
      const at = this.#objectOf(triple);
      if (at === undefined) return undefined;
      const takeHeir = (kept: "predicate" | "object") => {
        const found = additions.findIndex(
          (it) => it.subject === triple.subject && sameTerm(it[kept], triple[kept]),
        );
        return found < 0 ? undefined : additions.splice(found, 1)[0];
      };
      const renamed = takeHeir("object");
      const replaced = renamed ? undefined : takeHeir("predicate");
      if (renamed) plans.push(this.#renaming(at, triple.predicate, renamed.predicate));
      else plans.push(replaced ? this.#replacement(at, replaced) : this.#removal(at));
    }
    for (const subject of new Set(additions.map((triple) => triple.subject)))
      plans.push(this.#addition(additions.filter((triple) => triple.subject === subject)));

    let { text } = this;
    return plans
      .sort((a, b) => b[0] - a[0])
      .map(([, make]) => {
        const splice = make(text);
        text = spliced(text, splice);
        return splice;
      });
  }

  /** The index of the token with which a triple's object begins. */
  #objectOf(triple: Triple): number | undefined {
    const range = this.graph.locate(triple);
    if (!range) return undefined;
    let [low, high] = [0, this.#tokens.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#tokens[middle].from < range.start.offset) low = middle + 1;
      else high = middle;
    }
    if (low === this.#tokens.length) return undefined;
    // The range takes in the predicate, where that stands right before the object.
    return endOfObject(this.text, range.start.offset) < range.end.offset ? low + 1 : low;
  }

  #replacement(at: number, { object }: Triple): Plan {
    const { from } = this.#tokens[at];
    return [from, (text) => ({ from, to: endOfObject(text, from), insert: this.#names.term(object) })];
  }

  /** Gives an object another predicate. Those that share a list with it keep theirs. */
  #renaming(at: number, old: string, predicate: string): Plan {
    const [object, lead] = [this.#tokens[at], this.#tokens[at - 1]];
    const make = (text: string) => {
      const end = endOfObject(text, object.from);
      const [next] = tokensFrom(text, end);
      const head = (lead.text === "," ? " ; " : "") + this.#names.predicate(predicate);
      const gap = text.slice(lead.to, object.from) || " ";
      const insert = head + gap + text.slice(object.from, end);
      if (next?.text !== ",") return { from: lead.from, to: end, insert };
      const tail = `${text.slice(end, next.from)} ; ${this.#names.predicate(old)} `;
      return { from: lead.from, to: next.to + Number(text[next.to] === " "), insert: insert + tail };
    };
    return [object.from, make];
  }

  #removal(at: number): Plan {
    const [object, predicate, lead, earlier] = [0, 1, 2, 3].map((back) => this.#tokens[at - back]);
    const make = (text: string) => {
      const end = endOfObject(text, object.from);
      const [next, following] = tokensFrom(text, end);
      if (!lead || !next) return cut(text, object.from, end);
      if (next.text === ",") return cut(text, object.from, following.from);
      if (predicate.text === ",") return cut(text, lead.to, end);
      if (lead.text === ";") return cut(text, earlier.to, end);
      const last = next.text === ";" ? following : next;
      if (!".]}".includes(last.text)) return cut(text, predicate.from, last.from);
      // Nothing else is said of the subject here. Unless it is in brackets, its whole statement goes.
      if ("[])".includes(lead.text)) return cut(text, predicate.from, last.from);
      return cut(text, lead.from, last.text === "." ? last.to : last.from);
    };
    return [object.from, make];
  }

  /** Puts triples of one subject after the last that it has, or else in a statement of their own. */
  #addition(triples: Triple[]): Plan {
    const { subject } = triples[0];
    const arcs = triples.map((triple) => this.#names.arc(triple));
    const insertion = (at: number, insert: string): Plan => [at, () => ({ from: at, to: at, insert })];

    const objects = this.graph.triples({ subject }).flatMap((triple) => this.#objectOf(triple) ?? []);
    if (objects.length > 0) {
      const last = objects.reduce((a, b) => Math.max(a, b));
      const predicate =
        this.#tokens[(objects.findLast((at) => this.#tokens[at - 1]?.text !== ",") ?? last) - 1];
      const lead = this.text.slice(this.text.lastIndexOf("\n", predicate.from) + 1, predicate.from);
      const gap = lead.includes("[") || lead.length > 24 ? " " : `\n${lead.replace(/\S/g, " ")}`;
      return insertion(
        endOfObject(this.text, this.#tokens[last].from),
        arcs.map((arc) => ` ;${gap}${arc}`).join(""),
      );
    }
    const mention = this.graph.locate(subject)?.start.offset;
    if (mention !== undefined && this.text[mention] === "[")
      return insertion(mention + 1, ` ${arcs.join(" ; ")} `);
    const statement = `${this.#names.term(subject)} ${arcs.join(" ;\n  ")} .\n`;
    return insertion(this.text.length, (this.text.endsWith("\n") ? "" : "\n") + statement);
  }
}
