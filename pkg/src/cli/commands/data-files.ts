// What `validate` and `fix` both take.
import { RUN_FLAGS } from "../outputs/run.js";
import { type Args, CommandError, type Flag } from "../command.js";
import { DATA_FLAGS, LABEL_FLAGS, SCHEMA_FILE, SCHEMA_FLAGS, WORK_FLAG } from "../inputs.js";
import { FOCUS_FLAGS, MAP_FLAGS } from "../maps.js";

/** The flags and the usage that `fix` has too. */
export const FILE_FLAGS: Record<string, Flag> = {
  ...SCHEMA_FILE,
  ...MAP_FLAGS,
  ...FOCUS_FLAGS,
  ...RUN_FLAGS,
  ...LABEL_FLAGS,
  ...DATA_FLAGS,
  ...SCHEMA_FLAGS,
  ...WORK_FLAG,
};
export const USAGE =
  "--schema FILE [--map MAP | --map-file FILE | --node NODE --shape LABEL] [options] DATA...";

export function requireData(args: Args): void {
  if (args.files.length === 0)
    throw new CommandError("DATA is missing; name a file or a folder, or - for standard input");
}
