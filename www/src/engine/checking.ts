// Reads and validates the texts at each pause in typing.
import { state, subscribe, update } from "../state/store";
import { ask } from "./client";

let withdrawals: (() => void)[] = [];
let timer: ReturnType<typeof setTimeout> | undefined;

function check(): void {
  for (const withdraw of withdrawals) withdraw();
  const inputs = state.settled;
  withdrawals = [
    ask("read", null, inputs, (outcome) =>
      update({ reading: { value: state.reading.value, ...outcome, inputs } }),
    ),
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
