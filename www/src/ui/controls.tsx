// The small controls that every view uses.
import type { ComponentChildren } from "preact";
import { useId, useRef } from "preact/hooks";
import { Icon, type IconName } from "./Icon";

interface IconButtonProps {
  icon: IconName;
  label: string;
  onClick(): void;
  /** It stays focusable, so that the keyboard does not lose its place when it becomes idle. */
  isIdle?: boolean;
}

export const IconButton = ({ icon, label, onClick, isIdle }: IconButtonProps) => (
  <button
    class="quiet square"
    aria-label={label}
    title={label}
    aria-disabled={isIdle}
    onClick={() => isIdle || onClick()}
  >
    <Icon name={icon} />
  </button>
);

/** A verdict as a sign that also has a name. */
export const Sign = ({ passes }: { passes: boolean }) => (
  <span
    class={`sign ${passes ? "good" : "bad"}`}
    role="img"
    aria-label={passes ? "conformant" : "nonconformant"}
  >
    <Icon name={passes ? "pass" : "fail"} />
  </span>
);

export type Tone = "good" | "bad" | "warn" | "plain";
const TONE_ICONS = { good: "pass", bad: "fail", warn: "warn", plain: "dash" } as const;

export const Badge = ({ tone, children }: { tone: Tone; children: ComponentChildren }) => (
  <span class={`badge ${tone}`}>
    <Icon name={TONE_ICONS[tone]} />
    {children}
  </span>
);

interface ChoiceProps<T extends string> {
  label: string;
  value: T;
  options: Record<NoInfer<T>, ComponentChildren>;
  onChange(value: NoInfer<T>): void;
}

/** One of a few options, as radio buttons side by side. */
export function Choice<T extends string>({ label, value, options, onChange }: ChoiceProps<T>) {
  const name = useId();
  return (
    <div class="choice" role="radiogroup" aria-label={label}>
      {(Object.keys(options) as T[]).map((key) => (
        <label key={key}>
          <input type="radio" name={name} checked={key === value} onChange={() => onChange(key)} />
          {options[key]}
        </label>
      ))}
    </div>
  );
}

/** A row of tabs, and the panel of the chosen one. */
export function Tabs<T extends string>(props: ChoiceProps<T> & { children: ComponentChildren }) {
  const { label, value, options, onChange } = props;
  const id = useId();
  const keys = Object.keys(options) as T[];
  const onKeyDown = (event: KeyboardEvent) => {
    const at = keys.indexOf(value);
    const target = { ArrowLeft: at - 1, ArrowRight: (at + 1) % keys.length, Home: 0, End: -1 }[event.key];
    if (target === undefined) return;
    event.preventDefault();
    onChange(keys.at(target)!);
    document.getElementById(id + keys.at(target))?.focus();
  };
  const panel = useRef<HTMLDivElement>(null);
  const onClick = ({ detail }: MouseEvent, key: T) => {
    onChange(key);
    // After a click by pointer, the arrow keys belong to the panel.
    if (detail > 0) panel.current!.focus({ preventScroll: true });
  };
  return (
    <>
      <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {keys.map((key) => (
          <button
            key={key}
            id={id + key}
            role="tab"
            aria-selected={key === value}
            tabIndex={key === value ? 0 : -1}
            onClick={(event) => onClick(event, key)}
          >
            {options[key]}
          </button>
        ))}
      </div>
      <div class="view" role="tabpanel" aria-labelledby={id + value} tabIndex={-1} ref={panel}>
        {props.children}
      </div>
    </>
  );
}

export const Filter = ({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange(text: string): void;
}) => (
  <input
    class="filter"
    type="search"
    aria-label={label}
    placeholder={label}
    value={value}
    onInput={(event) => onChange(event.currentTarget.value)}
  />
);

/** A test for texts that contain `filter`, in any case. */
export function matching(filter: string): (text: string) => boolean {
  const wanted = filter.trim().toLowerCase();
  return (text) => wanted === "" || text.toLowerCase().includes(wanted);
}

export const Empty = ({ children }: { children: ComponentChildren }) => <p class="empty">{children}</p>;

/** Terms, each beside its meaning. */
export const Definitions = ({ meanings }: { meanings: Record<string, string> }) => (
  <dl class="notation">
    {Object.entries(meanings).map(([term, meaning]) => (
      <>
        <dt>{term}</dt>
        <dd>{meaning}</dd>
      </>
    ))}
  </dl>
);
