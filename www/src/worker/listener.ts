// What the worker tells the page between its answers.

export interface Listener {
  /** What the present question is busy with. */
  announce(phase: string): void;
  /** How far the fetching has got. It goes on between questions. */
  fetching(progress: string): void;
  /** Something that a question was waiting for has come, or will not. */
  arrived(): void;
}
