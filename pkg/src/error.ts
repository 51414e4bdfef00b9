// The one error that the package throws.
import type { Diagnostic, ErrorKind } from "./generated.js";

/** Why a call gave no answer. The kind `"limit"` is never a way of saying "nonconformant". */
export class ShexError extends Error {
  override readonly name = "ShexError";
  /** Which input is at fault, or `"limit"` if none is. */
  readonly kind: ErrorKind;
  /** Each problem that was found, with its place. */
  readonly diagnostics: Diagnostic[];

  constructor(kind: ErrorKind, diagnostics: Diagnostic[], options?: { cause?: unknown }) {
    super(diagnostics.map(describe).join("\n"), options);
    this.kind = kind;
    this.diagnostics = diagnostics;
  }
}

function describe({ message, range, help }: Diagnostic): string {
  const source = range?.source === undefined ? "" : `${range.source}, `;
  const place = range ? `${source}line ${range.start.line}, column ${range.start.column}: ` : "";
  return place + message + (help ? `\n  help: ${help}` : "");
}

export function usageError(code: string, message: string, cause?: unknown): ShexError {
  return new ShexError("usage", [{ code, message }], cause === undefined ? undefined : { cause });
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}
