// Opens links, examples and drafts, and saves each edit. What is opened becomes a draft with its first edit.
import { FIRST_EXAMPLE } from "../content/person";
import { type Draft, type DraftRef, draftInFile, listDrafts, saveDraft } from "../work/drafts";
import { workIn } from "../work/link";
import { complain, currentWork, open, overwrite, state, subscribe, update } from "./store";
import { FIGURES, Unreadable, type Work } from "../work/work";

/** Large texts are saved less often: this many characters add a millisecond to the wait. */
const CHARACTERS_PER_MS = 4000;

let draft: DraftRef = {};
/** The last fragment that could not be opened. */
let unopened = "";
let isDirty = false;
let timer: ReturnType<typeof setTimeout> | undefined;
/** The saves under way, one after another. */
let saves = Promise.resolve();

export const isEmbedded = new URLSearchParams(location.search).has("embed");

const isCheckLink = () => /[?&](schema|data|shape-map)(URL)?=/.test(location.search);

export const currentDraftId = () => draft.id;

/** Saves what is not yet saved. */
export function flush(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  if (!isDirty) return saves;
  isDirty = false;
  const [ref, work] = [draft, currentWork()];
  const save: Promise<void> = saves
    .then(() => saveDraft(ref, work))
    .then(
      () => {
        if (ref !== draft) return;
        // The fragment described what was opened, and a reload must now find the draft.
        // One that could not be opened is in no draft, and so stays in the history.
        if (location.hash && location.hash === unopened) showInHistory(ref, "", "pushState");
        else if (history.state?.draft !== ref.id) showInHistory(ref, "", "replaceState");
        if (!isDirty && saves === save) update({ saving: "saved" });
      },
      () => {
        if (state.saving !== "failed")
          complain("This browser would not save the draft. Download your texts to keep them.");
        update({ saving: "failed" });
      },
    );
  return (saves = save);
}

/** Saves the work as a draft, edited or not. */
export function keep(): Promise<void> {
  isDirty = true;
  return flush();
}

function showInHistory({ id }: DraftRef, fragment: string, method: "pushState" | "replaceState"): void {
  history[method]({ draft: id }, "", location.pathname + (isCheckLink() ? "" : location.search) + fragment);
}

/** Puts the present work away. It is false if that failed and the user would rather stay. */
async function leave(): Promise<boolean> {
  await flush();
  return state.saving !== "failed" || confirm("Your edits could not be saved. Leave them behind?");
}

function show(work: Work, { id, saved }: DraftRef = {}): void {
  draft = { id, saved };
  open(work);
  update({ saving: id ? "saved" : "unedited" });
}

export async function openWork(work: Work, fragment = "", ref: DraftRef = {}): Promise<void> {
  if (!(await leave())) return;
  showInHistory(ref, fragment, "pushState");
  show(work, ref);
}

/** Opens the text of a draft's file, as a new draft. */
export async function openDraftFile(text: string, name: string): Promise<void> {
  const { work, problem } = draftInFile(text);
  if (!work) return complain(`${name} could not be opened as a draft: it ${problem}.`);
  await openWork(work);
  if (state.inputs === work.inputs) await keep();
}

/** As `overwrite`, but in a new draft, so that the old one keeps its texts. */
export async function branch(...overwriting: Parameters<typeof overwrite>): Promise<void> {
  await flush();
  draft = {};
  overwrite(...overwriting);
}

async function workAt(fragment: URLSearchParams): Promise<Work> {
  const kind = ["example", "lesson"].find((key) => fragment.has(key));
  if (!kind) return workIn(fragment);
  if (fragment.get("lesson") === "practice")
    return (await import("../content/lessons")).practice(fragment.get("seed"));
  const shelf =
    kind === "example"
      ? (await import("../content/examples")).EXAMPLES
      : (await import("../content/lessons")).LESSONS;
  const found = shelf.find(({ id }) => id === fragment.get(kind));
  if (!found) throw new Unreadable(`names no ${kind} that this playground has`);
  // A page that embeds one of these and names no figure has always had the steps.
  const figure = FIGURES.find((name) => name === fragment.get("figure")) ?? (isEmbedded ? "step" : undefined);
  return figure ? { ...found.work, place: { ...found.work.place, view: "derivatives", figure } } : found.work;
}

/** Opens what the URL's fragment holds, and tells whether it held anything that could be opened. */
export async function openFragment(): Promise<boolean> {
  if (location.hash.length <= 1) return false;
  try {
    show(await workAt(new URLSearchParams(location.hash.slice(1))));
    return true;
  } catch (error) {
    const reason = error instanceof Unreadable ? error.message : "needs a part of the page that did not load";
    unopened = location.hash;
    complain(`This link could not be opened: it ${reason}.`);
    return false;
  }
}

/** Opens what the URL's query holds, if it is that of a "check entities" link. */
async function openCheckLink(): Promise<boolean> {
  if (!isCheckLink()) return false;
  const { work, loads } = (await import("../web/check-link")).readCheckLink(
    new URLSearchParams(location.search),
  );
  show(work);
  update({ loads });
  return true;
}

/** Opens the draft that this entry of the history was editing, or else the latest. */
async function openDraft(): Promise<void> {
  const all = await listDrafts();
  const wanted: Draft | undefined = all.find(({ id }) => id === history.state?.draft) ?? all[0];
  if (wanted?.problem)
    complain(`Your last draft could not be opened: it ${wanted.problem}. It is kept under Drafts.`);
  if (wanted?.work) show(wanted.work, wanted);
  else show(FIRST_EXAMPLE);
}

/** Opens what the address or the last visit calls for, and saves drafts from then on. */
export async function resume(): Promise<void> {
  if (!(await openFragment()) && !(await openCheckLink())) await openDraft();

  subscribe((now, before) => {
    const isEdit =
      now.inputs !== before.inputs || now.title !== before.title || now.ownLesson !== before.ownLesson;
    const isMove = now.place !== before.place && now.saving !== "unedited";
    if (now.opened !== before.opened || !(isEdit || isMove)) return;
    isDirty = true;
    timer ??= setTimeout(flush, (now.inputs.schema.length + now.inputs.data.length) / CHARACTERS_PER_MS);
    if (isEdit && now.saving !== "failed") update({ saving: "saving" });
  });
  addEventListener("popstate", async () => {
    const [fragment, entry] = [location.hash, history.state];
    if (!(await leave()) || (!fragment && (await openCheckLink()))) return;
    // Saving may have rewritten the address.
    showInHistory({ id: entry?.draft }, fragment, "replaceState");
    await (fragment ? openFragment() : openDraft());
  });
  addEventListener("visibilitychange", flush);
  addEventListener("beforeunload", (event) => {
    flush();
    if (state.saving === "saving" || state.saving === "failed") event.preventDefault();
  });
}
