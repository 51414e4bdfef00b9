// Figures as text, and tables of them in Markdown.
import type { Measurement } from "./measure.js";

const digits = (value: number) => Number(value.toPrecision(value < 10 ? 2 : 3)).toLocaleString("en");

export function duration(seconds: number): string {
  if (seconds < 1e-3) return `${digits(seconds * 1e6)} µs`;
  return seconds < 1 ? `${digits(seconds * 1e3)} ms` : `${digits(seconds)} s`;
}

export const mebibytes = (bytes: number) => `${digits(bytes / 2 ** 20)} MiB`;
export const ratio = (a?: number, b?: number) => (a && b && isFinite(a) ? `${digits(a / b)}×` : "–");

/** The time, any further figures, and what went wrong. */
export function cell({ sample, trouble }: Measurement, ...figures: (string | undefined)[]): string {
  return [sample && duration(sample.seconds), ...figures, trouble].filter(Boolean).join(", ");
}

/** Prints a table's head, and returns a printer of its rows. */
export function table(title: string, ...columns: string[]): (...cells: string[]) => void {
  const row = (...cells: string[]) => console.log(`| ${cells.join(" | ")} |`);
  console.log(`\n### ${title}\n`);
  row(...columns);
  row(...columns.map(() => "---"));
  return row;
}
