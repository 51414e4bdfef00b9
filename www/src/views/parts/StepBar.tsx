// The buttons and keys that move through the steps of a derivation, or the rounds of the fixed point.
import type { ComponentChildren } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { IconButton } from "../../ui/controls";
import { figure } from "../../text/counts";

const NAMES = { step: "Step", round: "Round" };

interface Props {
  noun: keyof typeof NAMES;
  position: number;
  last: number;
  /** How many there are, if not all can be reached. */
  total?: number;
  /** The position as it is this moment, since keys can repeat faster than the page is drawn. */
  now(): number;
  moveTo(position: number): void;
  children: ComponentChildren;
}

export function StepBar({ noun, position, last, total = last, now, moveTo, children }: Props) {
  const moveBy = (steps: number) => moveTo(Math.max(0, Math.min(last, Math.min(last, now()) + steps)));
  // The arrow keys move, unless a control that has its own use for them has the keyboard.
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent) => {
      const steps = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
      const isTaken = (event.target as Element).closest(
        'input:not([type="checkbox"]), textarea, select, dialog, .cm-editor',
      );
      if (!steps || isTaken || event.defaultPrevented || event.altKey || event.ctrlKey || event.metaKey)
        return;
      event.preventDefault();
      moveBy(steps);
    };
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  });
  const [isFirst, isLast] = [position === 0, position === last];
  return (
    <div class="toolbar stepper" role="group" aria-label={`${NAMES[noun]}s`} tabIndex={-1}>
      <span class="buttons">
        <IconButton icon="first" label={`First ${noun}`} isIdle={isFirst} onClick={() => moveTo(0)} />
        <IconButton icon="back" label={`Previous ${noun}`} isIdle={isFirst} onClick={() => moveBy(-1)} />
        <IconButton icon="forward" label={`Next ${noun}`} isIdle={isLast} onClick={() => moveBy(1)} />
        <IconButton icon="last" label={`Last ${noun}`} isIdle={isLast} onClick={() => moveTo(last)} />
      </span>
      <output>
        {NAMES[noun]} {position} of {figure(total)}
      </output>
      {children}
      <span class="keys muted">
        <kbd>←</kbd> <kbd>→</kbd>
      </span>
    </div>
  );
}
