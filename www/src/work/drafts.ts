// Drafts, kept in IndexedDB as `{ version, saved, work }` under an id. A draft's file holds the same as JSON.
import * as database from "idb-keyval";
import { Unreadable, type Work, checkFormat, formatOf, readWork } from "./work";

interface Stored {
  version: number;
  saved: number;
  work: Work;
}

/** Which draft is being edited, and when this tab last saw it saved. */
export interface DraftRef {
  id?: string;
  saved?: number;
}

/** A stored draft has either `work` or a `problem`. */
export interface Draft extends DraftRef {
  id: string;
  stored: unknown;
  work?: Work;
  problem?: string;
}

let store: database.UseStore | undefined;
const drafts = () => (store ??= database.createStore("dshex", "drafts"));

function draftOf(id: string, stored: unknown): Draft {
  const { version, saved, work } = Object(stored) as Partial<Stored>;
  const draft = { id, stored, saved: Number.isFinite(saved) ? saved : undefined };
  try {
    checkFormat(version);
    return { ...draft, work: readWork(work) };
  } catch (error) {
    if (error instanceof Unreadable) return { ...draft, problem: error.message };
    throw error;
  }
}

export const storedOf = (work: Work, saved = Date.now()): Stored => ({
  version: formatOf(work),
  saved,
  work,
});

export function draftInFile(text: string): Pick<Draft, "work" | "problem"> {
  let stored: unknown;
  try {
    stored = JSON.parse(text);
  } catch {
    return { problem: "is not JSON" };
  }
  return "version" in Object(stored) ? draftOf("", stored) : { problem: "holds something else" };
}

/** Every draft, the latest first. There are none where the browser allows no storage. */
export async function listDrafts(): Promise<Draft[]> {
  try {
    const entries = await database.entries<string, unknown>(drafts());
    return entries.map(([id, stored]) => draftOf(id, stored)).sort((a, b) => (b.saved ?? 0) - (a.saved ?? 0));
  } catch {
    return [];
  }
}

/** Saves `work` and updates `ref`. If another tab has changed the draft, it is left alone and a new one made. */
export function saveDraft(ref: DraftRef, work: Work): Promise<void> {
  return drafts()("readwrite", async (table) => {
    const found: Partial<Stored> | undefined = ref.id && (await database.promisifyRequest(table.get(ref.id)));
    const isOurs = ref.id && found?.saved === ref.saved;
    const saved = Date.now();
    const id = isOurs ? ref.id : `${saved.toString(36)}-${Math.random().toString(36).slice(2, 8)}`;
    table.put(storedOf(work, saved), id);
    await database.promisifyRequest(table.transaction);
    Object.assign(ref, { id, saved });
  });
}

export const deleteDraft = ({ id }: Draft) => database.del(id, drafts());
export const restoreDraft = ({ id, stored }: Draft) => database.set(id, stored, drafts());
