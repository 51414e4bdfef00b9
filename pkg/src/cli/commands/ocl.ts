// `dshex ocl`.
import { OCL_TARGETS } from "../../choices.js";
import { type OclOptions, fromOcl } from "../../node.js";
import type { Command } from "../command.js";
import { readInput } from "../files.js";
import { printText } from "../terminal.js";

export const ocl: Command = {
  name: "ocl",
  summary: "Translate OCL invariants to ShEx, SHACL or SPIN.",
  usage: "--namespace IRI [--to FORMAT] FILE",
  notes:
    "Exits with 1 if a clause was left out; each is named on standard error.\n\n" +
    "Example: dshex ocl --namespace http://example.org/ --to shacl model.ocl > shapes.ttl",
  flags: {
    namespace: { value: "IRI", help: "what the names of classes and properties are added to" },
    to: { value: "FORMAT", choices: OCL_TARGETS, help: "what to write, by default the first" },
  },
  async run(args) {
    const options = {
      namespace: args.required("namespace"),
      to: args.get<OclOptions["to"]>("to") ?? "shexc",
    };
    const input = await readInput(args.exactly("FILE")[0]);
    const { text, skipped } = await input.blamed(["schema", "limit"], () =>
      fromOcl(input.bytes as Uint8Array, options),
    );
    input.report("warning", skipped);
    printText(text);
    return skipped.length > 0 ? 1 : 0;
  },
};
