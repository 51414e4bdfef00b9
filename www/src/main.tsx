// Starts the page: the whole playground or, with `?embed`, one figure.
import { render } from "preact";
import { keepChecking } from "./engine/checking";
import { isEmbedded, openFragment, resume } from "./state/navigation";
import { App } from "./shell/App";
import { Embed } from "./shell/Embed";
import "./styles/base.css";
import "./styles/shell.css";
import "./styles/editor.css";
import "./styles/views.css";

if (isEmbedded) addEventListener("hashchange", () => location.reload());

// An embedded page neither reads nor writes drafts.
(isEmbedded ? openFragment() : resume()).then(() => {
  keepChecking();
  render(isEmbedded ? <Embed /> : <App />, document.getElementById("root")!);
});
