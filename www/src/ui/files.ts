// Files and the clipboard.
import type { ShexError } from "dshex";
import { complain, notify } from "../state/store";
import { withLineFeeds } from "../work/work";

/** How the name of a draft's file ends. */
export const DRAFT_FILE = ".dshex.json";

type Reader = (text: string, name: string) => void;

/** Reads a file in any encoding that the validator reads. */
async function readText(file: File, use: Reader): Promise<void> {
  let text: string;
  try {
    const { decode } = await import("../engine/decoding");
    text = await decode(new Uint8Array(await file.arrayBuffer()));
  } catch (error) {
    const reason = (error as Partial<ShexError>).diagnostics?.[0].message ?? String(error);
    return complain(`${file.name} could not be read as text (${reason}). Nothing was changed.`);
  }
  use(withLineFeeds(text), file.name);
}

export function chooseFile(use: Reader): void {
  const input = Object.assign(document.createElement("input"), { type: "file" });
  input.onchange = () => input.files?.[0] && readText(input.files[0], use);
  input.click();
}

/** The handlers of an element that takes a dropped file, and has `data-dropping` while one is over it. */
export function dropZone(use: Reader) {
  const handler = (event: DragEvent) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.stopPropagation();
    (event.currentTarget as Element).toggleAttribute("data-dropping", event.type === "dragover");
    const [file] = event.dataTransfer.files;
    if (file && event.type === "drop") readText(file, use);
  };
  return { onDragOver: handler, onDragLeave: handler, onDrop: handler };
}

export function download(name: string, content: string | Blob): void {
  const href = URL.createObjectURL(new Blob([content], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export const downloadDraft = (title: string, stored: unknown) =>
  download((title.trim() || "Untitled") + DRAFT_FILE, JSON.stringify(stored, null, 2));

export async function copy(text: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    notify("Copied.");
  } catch {
    complain("This browser would not copy. Select the text and copy it by hand.");
  }
}
