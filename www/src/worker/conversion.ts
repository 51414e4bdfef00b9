// The data written anew as Turtle, for JSON-LD and RDF/XML, in which repairs cannot be written.
import type { Term, Triple } from "dshex";
import { Names, isBlank } from "../rdf/names";
import type { Session } from "./session";

/** Blank nodes deeper than this, as the cells of a long list, go on in statements of their own. */
const MAX_DEPTH = 8;
/** The prefixes and blank node labels that Turtle is sure to read. */
const [PREFIX, LABEL] = [/^([a-z][\w-]*)?$/i, /^_:\w([\w.-]*[\w-])?$/];

function grouped<Key>(triples: Triple[], keyOf: (triple: Triple) => Key): Map<Key, Triple[]> {
  const groups = new Map<Key, Triple[]>();
  for (const triple of triples) {
    const key = keyOf(triple);
    if (!groups.get(key)?.push(triple)) groups.set(key, [triple]);
  }
  return groups;
}

/** A blank node that one triple leads to is written there in brackets, unless the shape `map` names it. */
function statementsOf(triples: Triple[], names: Names, map: string): string[] {
  const unwritten = grouped(triples, ({ subject }) => subject);
  const incoming = grouped(triples, ({ object }) => object);
  const mapped = new Set(map.match(/_:[\w.-]+/g));
  const isNested = (term: Term) => isBlank(term) && incoming.get(term)?.length === 1 && !mapped.has(term);
  const escaped = (label: string) =>
    label.slice(2).replace(/[^a-z\d]/gi, (sign) => `_${sign.charCodeAt(0)}_`);
  const name = (term: Term) =>
    isBlank(term) && !LABEL.test(term) ? `_:_${escaped(term)}` : names.term(term);

  const arcsOf = (subject: Term, depth: number): string => {
    const own = grouped(unwritten.get(subject)!, ({ predicate }) => predicate);
    unwritten.delete(subject);
    const indent = "  ".repeat(depth);
    const value = ({ object }: Triple) => {
      if (depth === MAX_DEPTH || !isNested(object) || !unwritten.has(object)) return name(object);
      const arcs = arcsOf(object, depth + 1);
      return arcs.includes("\n") ? `[\n${indent}  ${arcs}\n${indent}]` : `[ ${arcs} ]`;
    };
    const lines = Array.from(
      own,
      ([predicate, all]) => `${names.predicate(predicate)} ${all.map(value).join(", ")}`,
    );
    return lines.join(` ;\n${indent}`);
  };
  const subjects = [...unwritten.keys()];
  return [...subjects.filter((subject) => !isNested(subject)), ...subjects].flatMap((subject) =>
    unwritten.has(subject) ? `${name(subject)} ${arcsOf(subject, 1)} .\n` : [],
  );
}

/** There is no text unless it reads back as a graph of the same size. */
export function asTurtle(session: Session): string | undefined {
  const { graph, inputs } = session;
  session.announce("Writing Turtle");
  const known = Object.entries(session.prefixes).filter(([prefix]) => PREFIX.test(prefix));
  const body = statementsOf(graph.triples(), new Names(Object.fromEntries(known)), inputs.map).join("\n");
  const used = new Set(`${body} ${inputs.map}`.match(/(?<![\w-])[\w-]*:(?!\/)/g));
  const head = known.flatMap(([prefix, iri]) =>
    used.has(`${prefix}:`) ? `PREFIX ${prefix}: <${iri}>\n` : [],
  );
  const text = `${head.join("")}\n${body}`.trimStart();
  return session.trying(text, ({ size }) => size === graph.size) ? text : undefined;
}
