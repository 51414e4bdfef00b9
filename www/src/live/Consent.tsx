// Asks once before a link or a draft makes the page fetch anything from another origin.
import { useEffect, useState } from "preact/hooks";
import { complain, state, update, useStore } from "../state/store";
import { addressesOf, otherOrigins } from "../web/addresses";
import { loadAll, whyNotLoaded } from "./loading";
import "../styles/source.css";

/** What is loaded is part of what was opened, and no edit. */
async function allow(): Promise<void> {
  const { opened, loads = {}, inputs: before } = state;
  try {
    const change = await loadAll(loads, before);
    if (state.opened !== opened) return;
    const inputs = { ...state.inputs, ...change };
    const access = { ...state.access, isAllowed: true };
    update({
      inputs,
      settled: inputs,
      access,
      loads: undefined,
      opened: opened + Number(Object.keys(change).length > 0),
    });
  } catch (error) {
    complain(`The link's texts could not be loaded: ${whyNotLoaded(error)}`);
  }
}

export function Consent() {
  const { inputs, loads } = useStore("inputs", "loads");
  const [isLoading, setLoading] = useState(false);
  const origins = otherOrigins([
    ...Object.values(loads ?? {}),
    ...Object.values(inputs.source ? addressesOf(inputs.source) : {}),
  ]);
  const onAllow = () => {
    setLoading(true);
    allow().finally(() => setLoading(false));
  };
  useEffect(() => void (origins.length === 0 && allow()), [origins.length]);
  if (origins.length === 0) return null;
  return (
    <section class="callout warn consent" aria-label="Requests to other sites">
      <p>
        To show this, the page has to fetch from{" "}
        {origins.map((origin, at) => [
          at > 0 && (at < origins.length - 1 ? ", " : " and "),
          <code>{origin}</code>,
        ])}
        . Nothing has been asked for yet.
      </p>
      <button class="primary" disabled={isLoading} onClick={onAllow}>
        {isLoading ? "Loading…" : "Allow"}
      </button>
    </section>
  );
}
