// The list of drafts. One that cannot be opened is kept, and can be downloaded as it is stored.
import { useEffect, useState } from "preact/hooks";
import { type Draft, deleteDraft, listDrafts, restoreDraft } from "../work/drafts";
import { currentDraftId, flush, openDraftFile, openWork } from "../state/navigation";
import { notify, update } from "../state/store";
import type { Inputs } from "../work/work";
import { Empty, IconButton } from "../ui/controls";
import { chooseFile, downloadDraft } from "../ui/files";
import { Icon } from "../ui/Icon";

const when = (saved?: number) =>
  saved === undefined
    ? ""
    : new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });

/** How the texts begin after their declarations and comments, which tells apart drafts of one title. */
function glimpseOf({ schema, data }: Inputs): string {
  const text = (schema.trim() || data).slice(0, 20_000);
  return text
    .replace(/^\s*(#|@?(prefix|base|import)\s).*/gim, "")
    .replace(/\s+/g, " ")
    .trim()
    .slice(0, 120);
}

export function Drafts() {
  const [drafts, setDrafts] = useState<Draft[]>();
  const refresh = async () => setDrafts(await flush().then(listDrafts));
  useEffect(() => void refresh(), []);
  const remove = async (draft: Draft) => {
    await deleteDraft(draft).then(refresh);
    if (draft.id === currentDraftId()) update({ saving: "unedited" });
    notify("Draft deleted.", { action: { label: "Undo", run: () => restoreDraft(draft).then(refresh) } });
  };
  return (
    <>
      <div class="spread">
        <p class="muted">Whatever you edit is saved as a draft, in this browser only.</p>
        <button onClick={() => chooseFile(openDraftFile)}>
          <Icon name="open" /> Open a file
        </button>
      </div>
      {drafts?.length === 0 && <Empty>There are no drafts yet.</Empty>}
      <ul class="drafts">
        {drafts?.map((draft) => {
          const { id, work, saved, problem, stored } = draft;
          const title = work ? work.title || "Untitled" : "Unreadable draft";
          return (
            <li key={id}>
              <button class="quiet" disabled={!work} onClick={() => openWork(work!, "", draft)}>
                <strong>{title}</strong>
                {work && <code>{glimpseOf(work.inputs)}</code>}
                <span class="muted">
                  {problem ? `It ${problem}.` : when(saved)}
                  {id === currentDraftId() && " · open now"}
                </span>
              </button>
              <IconButton
                icon="download"
                label={`Download ${title}`}
                onClick={() => downloadDraft(title, stored)}
              />
              <IconButton icon="trash" label={`Delete ${title}`} onClick={() => remove(draft)} />
            </li>
          );
        })}
      </ul>
    </>
  );
}
