// What the worker tells the page between its answers.

export interface Listener {
  announce(phase: string): void;
  /** Something that a question was waiting for has come, or will not. */
  arrived(): void;
}
