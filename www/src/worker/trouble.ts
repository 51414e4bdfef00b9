// Why a question has no answer.
import type { Diagnostic, ErrorKind } from "dshex";

/** Why there is no answer. A question that meets `"fetching"` is put again when more has arrived. */
export interface Trouble {
  kind: ErrorKind | "stopped" | "broken" | "source" | "unready" | "fetching";
  diagnostics: Diagnostic[];
}

/** Carries a trouble out of a question. */
export class TroubleError extends Error {
  constructor(readonly trouble: Trouble) {
    super(trouble.diagnostics[0].message);
  }
}

export type Outcome<T = unknown> =
  { value: T; trouble?: undefined } | { value?: undefined; trouble: Trouble };

export const troubleOf = (kind: Trouble["kind"], message: string): Trouble => ({
  kind,
  diagnostics: [{ code: kind, message }],
});

export const isTrap = ({ diagnostics }: Trouble) => diagnostics[0]?.code === "trap";

/** Whether a kind of trouble is an error in one of the three texts. */
export const isOfText = (kind: Trouble["kind"]) => kind === "schema" || kind === "data" || kind === "map";
