// One figure of a derivation and nothing else, for an iframe in slides or a course page.
import { useStore } from "../state/store";
import { Empty } from "../ui/controls";
import { lazy } from "../ui/lazy";
import { Permission } from "./Permission";
import { Progress } from "./StatusBar";

const Derivatives = lazy(async () => (await import("../views/Derivatives")).Derivatives);

export function Embed() {
  const { notice, title } = useStore("notice", "title");
  return (
    <div class="app embed">
      <Permission />
      <main class="view" tabIndex={-1}>
        {notice?.isError ? <Empty>{notice.text}</Empty> : <Derivatives />}
      </main>
      <footer class="status">
        <h1>{notice?.isError ? "dshex" : title}</h1>
        <Progress />
        <a class="saving" href={location.pathname + location.hash} target="_blank" rel="noopener">
          Open in the dshex playground
        </a>
      </footer>
    </div>
  );
}
