// The modal dialog. It holds the notice while it is open, since nothing outside it can then be reached.
import { useLayoutEffect, useRef } from "preact/hooks";
import { update, useStore } from "../state/store";
import { IconButton } from "../ui/controls";
import { lazy } from "../ui/lazy";
import { Notice } from "./Notice";

const DIALOGS = {
  lessons: ["Lessons", lazy(async () => (await import("../dialogs/Shelves")).Lessons)],
  examples: ["Examples", lazy(async () => (await import("../dialogs/Shelves")).Examples)],
  drafts: ["Drafts", lazy(async () => (await import("../dialogs/Drafts")).Drafts)],
  share: ["Share", lazy(async () => (await import("../dialogs/Share")).Share)],
  options: ["Imports and options", lazy(async () => (await import("../dialogs/Options")).Options)],
  load: ["Load from the web", lazy(async () => (await import("../dialogs/Load")).Load)],
  help: ["Quick reference", lazy(async () => (await import("../dialogs/Help")).Help)],
} as const;

const close = () => update({ dialog: undefined });

export function Dialog() {
  const { dialog } = useStore("dialog");
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => (dialog ? ref.current!.showModal() : ref.current!.close()), [dialog]);
  const [title, Content] = dialog ? DIALOGS[dialog] : [];
  return (
    <>
      <dialog
        ref={ref}
        aria-label={title}
        onClose={() => ref.current!.open || close()}
        onMouseDown={({ target }) => target === ref.current && close()}
      >
        {Content && (
          <>
            <header>
              <h2>{title}</h2>
              <IconButton icon="fail" label="Close" onClick={close} />
            </header>
            <div class="content">
              <Content />
            </div>
            <Notice />
          </>
        )}
      </dialog>
      {!dialog && <Notice />}
    </>
  );
}
