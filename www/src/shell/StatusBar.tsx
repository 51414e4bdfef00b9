// The status bar: the verdicts in brief, long work with the way to stop it, and whether the draft is saved.
import { useEffect, useState } from "preact/hooks";
import { stop } from "../engine/client";
import { type State, go, useStore } from "../state/store";
import { Badge, Sign } from "../ui/controls";
import { figure } from "../text/counts";
import { Icon } from "../ui/Icon";
import { revealViews } from "../ui/useViewport";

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
  if (!value?.scope) return <Badge tone="plain">{value ? "No shape map" : "Starting"}</Badge>;
  const passing = value.rows.length - value.failing;
  return (
    <>
      <Badge tone={passing > 0 ? "good" : "plain"}>{figure(passing)} conformant</Badge>{" "}
      <Badge tone={value.failing > 0 ? "bad" : "plain"}>{figure(value.failing)} nonconformant</Badge>
    </>
  );
}

function showResults(): void {
  go({ view: "results" });
  revealViews();
}

/** On a narrow screen the results lie below the editors, and this keeps the first failure in sight of those. */
export function Glance() {
  const { verdicts, inputs } = useStore("verdicts", "inputs");
  const reason = !verdicts.trouble && verdicts.value?.rows.find(({ passes }) => !passes)?.reason;
  if (!reason) return null;
  return (
    <button class="glance" aria-busy={verdicts.inputs !== inputs} onClick={showResults}>
      <Sign passes={false} />
      <span>{reason}</span>
      <Icon name="down" />
    </button>
  );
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
      <span class={`saving ${saving}`}>{saving === "unedited" && inputs.source ? "" : SAVING[saving]}</span>
    </footer>
  );
}
