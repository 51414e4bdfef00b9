// Reads and validates the texts at each pause in typing.
import { state, subscribe, update } from "../state/store";
import { ask } from "./client";
import type { Value } from "./protocol";

let withdrawals: (() => void)[] = [];
let timer: ReturnType<typeof setTimeout> | undefined;

/** A text that is being typed in seldom parses, and keeps the names that it had when it last did. */
function withNamesOf(last: Value<"read">, now: Value<"read">): Value<"read"> {
  if (now.schema.isRead && now.data.isRead) return now;
  return {
    ...now,
    shapes: now.shapes ?? last.shapes,
    nodes: now.data.isRead ? now.nodes : last.nodes,
    predicates: [...new Set([...last.predicates, ...now.predicates])],
  };
}

function check(): void {
  for (const withdraw of withdrawals) withdraw();
  const inputs = state.settled;
  withdrawals = [
    ask("read", null, inputs, ({ value, trouble }) => {
      const last = state.reading.value;
      update({
        reading: { value: value && last ? withNamesOf(last, value) : (value ?? last), trouble, inputs },
      });
    }),
    ask("validate", null, inputs, (outcome) =>
      update({ verdicts: { value: state.verdicts.value, ...outcome, inputs } }),
    ),
  ];
}

export function keepChecking(): void {
  check();
  subscribe((now, before) => {
    if (now.settled !== before.settled || now.attempt !== before.attempt || now.opened !== before.opened)
      check();
    if (now.inputs === before.inputs) return;
    clearTimeout(timer);
    const isLarge = now.inputs.schema.length + now.inputs.data.length > 200_000;
    timer = setTimeout(() => update({ settled: state.inputs }), isLarge ? 400 : 120);
  });
}
