// The present work as a link or a file, and the iframe that shows its derivation.
import type { ComponentChildren } from "preact";
import { useEffect, useState } from "preact/hooks";
import { storedOf } from "../work/drafts";
import { fragmentOf } from "../work/link";
import { currentWork, state } from "../state/store";
import { Empty } from "../ui/controls";
import { figure } from "../text/counts";
import { copy, downloadDraft } from "../ui/files";
import { Icon } from "../ui/Icon";

/** Browsers open no address longer than this, and mail and chat programs cut far shorter ones. */
const [LONGEST, LONG] = [2_000_000, 8000];

function Copyable({ label, text, children }: { label: string; text: string; children: ComponentChildren }) {
  return (
    <div class="field">
      <h3>{label}</h3>
      <p class="muted">{children}</p>
      <div class="spread">
        <input
          class="code"
          readOnly
          aria-label={label}
          value={text}
          onFocus={(event) => event.currentTarget.select()}
        />
        <button aria-label={`Copy the ${label}`} onClick={() => copy(text)}>
          <Icon name="copy" /> Copy
        </button>
      </div>
    </div>
  );
}

function Links() {
  const [fragment, setFragment] = useState<string>();
  useEffect(() => void fragmentOf(currentWork()).then(setFragment), []);
  if (!fragment) return <Empty>Compressing…</Empty>;
  if (fragment.length > LONGEST) return <p class="callout warn">This work is too large for a link.</p>;
  const page = location.origin + location.pathname;
  const embedded = `${page}?embed${fragment}`;
  const source = embedded.replaceAll("&", "&amp;");
  return (
    <>
      <Copyable label="Link" text={page + fragment}>
        It holds every text{state.ownLesson ? ", your lesson," : ""} and what you are looking at. Nothing is
        sent to a server.
      </Copyable>
      {fragment.length > LONG && (
        <p class="callout warn">
          The link has {figure(fragment.length)} characters. Mail and chat programs may cut it short.
        </p>
      )}
      <Copyable
        label="Embed code"
        text={`<iframe src="${source}" title="A ShEx derivation" width="100%" height="640"></iframe>`}
      >
        The figure that is chosen under Derivatives, alone, for slides and course pages.{" "}
        <a href={embedded} target="_blank">
          Preview
        </a>
      </Copyable>
    </>
  );
}

export const Share = () => (
  <>
    <Links />
    <div class="field">
      <h3>File</h3>
      <div class="spread">
        <p class="muted">The same work, of any size. Open it under Drafts, or drop it on the page.</p>
        <button onClick={() => downloadDraft(state.title, storedOf(currentWork()))}>
          <Icon name="download" /> Download
        </button>
      </div>
    </div>
  </>
);
