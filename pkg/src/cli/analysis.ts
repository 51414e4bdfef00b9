// `dshex infer` and `dshex compare`.
import type { Command } from "./command.js";

export const commands: Command[] = [];
