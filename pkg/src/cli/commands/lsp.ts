// `dshex lsp`. The server is loaded only when it is run, so that the other commands start no later.
import type { Command } from "../command.js";
import { SCHEMA_FLAGS } from "../inputs.js";

const { base, prefix, dialect, import: importFlag } = SCHEMA_FLAGS;

export const lsp: Command = {
  name: "lsp",
  summary: "Serve an editor, by the Language Server Protocol.",
  usage: "--stdio [options]",
  notes: "Imports are read from files, and never from the web.\n\nExample: dshex lsp --stdio",
  flags: {
    stdio: { help: "talk over standard input and output, which is the only way" },
    clientProcessId: { value: "PID", help: "end when that process does" },
    base,
    prefix,
    dialect,
    import: importFlag,
  },
  async run(args) {
    args.exactly();
    const { serve } = await import("../lsp/server.js");
    serve(args);
    return 0;
  },
};
