// On a first visit, one line that offers the lessons. It is gone for good once it is closed or the example is left.
import { useEffect, useState } from "preact/hooks";
import { FIRST_EXAMPLE } from "../content/person";
import { recall, remember } from "../state/storage";
import { state } from "../state/store";
import { IconButton } from "../ui/controls";

const KEY = "dshex-welcomed";

export function Welcome() {
  const [isShown, setShown] = useState(
    state.inputs === FIRST_EXAMPLE.inputs && !location.hash && !recall(KEY),
  );
  useEffect(() => (isShown ? () => remember(KEY, "yes") : undefined), [isShown]);
  if (!isShown) return null;
  return (
    <aside class="welcome callout spread" aria-label="Welcome">
      <p>
        New to ShEx? <a href="#lesson=triples">Start with a lesson.</a>
      </p>
      <IconButton icon="fail" label="Close the welcome" onClick={() => setShown(false)} />
    </aside>
  );
}
