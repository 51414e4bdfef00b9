// The header: the work's title, and the ways to other work.
import { useEffect } from "preact/hooks";
import { openWork } from "../state/navigation";
import { recall, remember } from "../state/storage";
import { type State, update, useStore } from "../state/store";
import { workOf } from "../work/work";
import { IconButton } from "../ui/controls";
import { Icon } from "../ui/Icon";

const THEME = "dshex-theme";
const root = document.documentElement;

root.style.colorScheme = recall(THEME) ?? "";

function switchTheme(): void {
  const system = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const other = (root.style.colorScheme || system) === "dark" ? "light" : "dark";
  root.style.colorScheme = other === system ? "" : other;
  remember(THEME, root.style.colorScheme);
}

const show = (dialog: State["dialog"]) => () => update({ dialog });

export function Header() {
  const { title } = useStore("title");
  useEffect(() => void (document.title = `${title || "Untitled"} · dshex playground`), [title]);
  return (
    <header class="header">
      <h1>
        <img src="./icon.svg" alt="" width={26} height={26} />
        dshex <span>ShEx playground</span>
      </h1>
      <input
        class="title"
        aria-label="Title"
        value={title}
        onInput={(event) => update({ title: event.currentTarget.value })}
      />
      <nav aria-label="Library">
        <button class="quiet" onClick={() => openWork(workOf("Untitled", {}))}>
          New
        </button>
        <button class="quiet" onClick={show("lessons")}>
          Lessons
        </button>
        <button class="quiet" onClick={show("examples")}>
          Examples
        </button>
        <button class="quiet" onClick={show("drafts")}>
          Drafts
        </button>
      </nav>
      <div class="actions">
        <IconButton icon="help" label="Quick reference" onClick={show("help")} />
        <IconButton icon="options" label="Imports and options" onClick={show("options")} />
        <IconButton icon="theme" label="Switch between light and dark" onClick={switchTheme} />
        <button class="primary" onClick={show("share")}>
          <Icon name="share" /> Share
        </button>
      </div>
    </header>
  );
}
