// Shows the question about other origins, for as long as what was opened would ask some and may not yet.
import { useStore } from "../state/store";
import { lazy } from "../ui/lazy";

const Consent = lazy(async () => (await import("../live/Consent")).Consent);

export function Permission() {
  const { inputs, access, loads, opened } = useStore("inputs", "access", "loads", "opened");
  return loads || (inputs.source && !access.isAllowed) ? <Consent key={opened} /> : null;
}
