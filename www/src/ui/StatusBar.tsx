// The status bar: the verdicts in brief, long work with the way to stop it, and whether the draft is saved.
import { useEffect, useState } from "preact/hooks";
import { stop } from "../engine/client";
import { type State, go, useStore } from "../state/store";
import { Badge, figure } from "./controls";
import { revealViews } from "./useViewport";

const SAVING = {
  unedited: "Runs in your browser",
  saving: "Saving…",
  saved: "Draft saved",
  failed: "Not saved",
};

export function Progress() {
  const { busy } = useStore("busy");
  const [now, setNow] = useState(0);
  useEffect(() => {
    const timer = busy && setInterval(() => setNow(Date.now()), 250);
    return () => clearInterval(timer);
  }, [busy === undefined]);
  if (!busy) return null;
  return (
    <span class="progress">
      <span class="spinner" role="progressbar" aria-label={busy.phase} />
      <span class="phase">{busy.phase}…</span>
      {Math.floor(Math.max(0, now - busy.since) / 1000)} s
      <button class="small" onClick={stop}>
        Stop
      </button>
    </span>
  );
}

function Summary({ verdicts: { value, trouble } }: Pick<State, "verdicts">) {
  if (trouble) return <Badge tone="warn">No verdicts</Badge>;
  if (!value?.hasMap) return <Badge tone="plain">{value ? "No shape map" : "Starting"}</Badge>;
  return (
    <>
      <Badge tone="good">{figure(value.rows.length - value.failing)} conformant</Badge>{" "}
      <Badge tone={value.failing > 0 ? "bad" : "plain"}>{figure(value.failing)} nonconformant</Badge>
    </>
  );
}

function showResults(): void {
  go({ view: "results" });
  revealViews();
}

export function StatusBar() {
  const { verdicts, inputs, saving } = useStore("verdicts", "inputs", "saving");
  return (
    <footer class="status">
      <span role="status" aria-busy={verdicts.inputs !== inputs}>
        <button class="summary" title="Show the results" onClick={showResults}>
          <Summary verdicts={verdicts} />
        </button>
      </span>
      <Progress />
      <span class={`saving ${saving}`}>{SAVING[saving]}</span>
    </footer>
  );
}
