// Reads and validates the texts at each pause in typing.
import { state, subscribe, update } from "../state/store";
import type { Inputs } from "../work/work";
import { ask } from "./client";
import type { Value } from "../worker/protocol";
import { isOfText } from "../worker/trouble";

let withdrawals: (() => void)[] = [];
let timer: ReturnType<typeof setTimeout> | undefined;

/** A text that is being typed in seldom parses, and keeps the names that it had when it last did. */
function withNamesOf(last: Value<"read">, now: Value<"read">): Value<"read"> {
  if (now.schema.isRead && now.data.isRead) return now;
  return {
    ...now,
    shapes: now.shapes ?? last.shapes,
    nodes: now.data.isRead ? now.nodes : last.nodes,
  };
}

function check(): void {
  for (const withdraw of withdrawals) withdraw();
  const inputs = state.settled;
  // Those of other data would stand for as long as the fetching takes.
  if (state.verdicts.inputs && state.verdicts.inputs.source !== inputs.source) update({ verdicts: {} });
  const read = () =>
    ask("read", null, inputs, ({ value, trouble }) => {
      const last = state.reading.value;
      update({
        reading: { value: value && last ? withNamesOf(last, value) : (value ?? last), trouble, inputs },
      });
    });
  withdrawals = [
    read(),
    ask("validate", null, inputs, (outcome) => {
      // The last verdicts stay in sight of an error in a text, which is soon mended.
      const isKept = !inputs.source || (outcome.trouble && isOfText(outcome.trouble.kind));
      update({ verdicts: { value: isKept ? state.verdicts.value : undefined, ...outcome, inputs } });
      // Only now is there data to read.
      if (inputs.source) withdrawals.push(read());
    }),
  ];
}

/** A server should not be asked about every half-typed name. */
function pauseFor({ schema, data, source }: Inputs): number {
  return source ? 800 : schema.length + data.length > 200_000 ? 400 : 120;
}

export function keepChecking(): void {
  check();
  subscribe((now, before) => {
    if (now.settled !== before.settled || now.attempt !== before.attempt || now.opened !== before.opened)
      check();
    if (now.inputs === before.inputs) return;
    clearTimeout(timer);
    timer = setTimeout(() => update({ settled: state.inputs }), pauseFor(now.inputs));
  });
}
