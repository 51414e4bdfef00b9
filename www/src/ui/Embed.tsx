// One derivation and nothing else, for an iframe in slides or a course page.
import { useStore } from "../state/store";
import { Derivatives } from "../views/Derivatives";
import { Empty } from "./controls";
import { Progress } from "./StatusBar";

export function Embed() {
  const { notice, title } = useStore("notice", "title");
  return (
    <div class="app embed">
      <main class="view">{notice?.isError ? <Empty>{notice.text}</Empty> : <Derivatives />}</main>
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
