// The list of drafts. One that cannot be opened is kept, and can be downloaded as it is stored.
import { useEffect, useState } from "preact/hooks";
import { type Draft, deleteDraft, listDrafts, restoreDraft } from "../state/drafts";
import { currentDraftId, flush, openWork } from "../state/navigation";
import { notify, update } from "../state/store";
import { workOf } from "../state/work";
import { Empty, IconButton } from "../ui/controls";
import { download } from "../ui/files";
import { Icon } from "../ui/Icon";

const when = (saved?: number) =>
  saved === undefined
    ? ""
    : new Date(saved).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });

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
        <button onClick={() => openWork(workOf("Untitled", {}))}>
          <Icon name="plus" /> New draft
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
                <span class="muted">
                  {problem ? `It ${problem}.` : when(saved)}
                  {id === currentDraftId() && " · open now"}
                </span>
              </button>
              <IconButton
                icon="download"
                label={`Download ${title}`}
                onClick={() => download("draft.json", JSON.stringify(stored, null, 2))}
              />
              <IconButton icon="trash" label={`Delete ${title}`} onClick={() => remove(draft)} />
            </li>
          );
        })}
      </ul>
    </>
  );
}
