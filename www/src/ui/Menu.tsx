// A button that unfolds a few actions, each named in words.
import { useState } from "preact/hooks";
import { Icon } from "./Icon";

export function Menu({ label, actions }: { label: string; actions: Record<string, () => void> }) {
  const [isOpen, setOpen] = useState(false);
  /** The action's own button is about to go, and the keyboard must keep its place. */
  const close = ({ currentTarget }: Event) => {
    (currentTarget as Element).closest(".menu")!.querySelector("button")!.focus();
    setOpen(false);
  };
  return (
    <div
      class="menu"
      onKeyDown={(event) => event.key === "Escape" && close(event)}
      onFocusOut={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget as Node | null) || setOpen(false)
      }
      // Safari gives no focus to a button that is clicked, and the menu would close before the click.
      onMouseDown={(event) => event.preventDefault()}
    >
      <button
        class="quiet square"
        aria-label={label}
        title={label}
        aria-expanded={isOpen}
        onClick={({ currentTarget }) => {
          currentTarget.focus();
          setOpen(!isOpen);
        }}
      >
        <Icon name="more" />
      </button>
      {isOpen && (
        <div>
          {Object.entries(actions).map(([name, act]) => (
            <button
              class="quiet"
              onClick={(event) => {
                close(event);
                act();
              }}
            >
              {name}
            </button>
          ))}
        </div>
      )}
    </div>
  );
}
