// `dshex validate`.
import { Run } from "../outputs/run.js";
import { checkEach } from "../checking/sharing.js";
import { type Command, CommandError } from "../command.js";
import { dataPaths } from "../paths.js";
import { REMOTE_FLAGS, remoteOf } from "../remote.js";
import { Progress } from "../terminal.js";
import { FILE_FLAGS, USAGE, requireData } from "./data-files.js";

export const validate: Command = {
  name: "validate",
  summary: "Check RDF data against a schema, and say what to fix.",
  usage: USAGE,
  notes: `DATA is a file, which may be gzipped, a folder, a glob in quotes, or - for standard input. Each file is
validated on its own, unless --merge is given. With no map, every subject is checked against the start shape.
With --endpoint, --wikidata or --wikibase in the place of DATA, only what the answer needs is fetched.
Exits with 0 if all conform, 1 if not, and 2 on an error.

Example: dshex validate -s person.shex -m '{FOCUS a ex:Person}@ex:Person' people.ttl
Example: dshex validate -s person.shex --summary dump.nt.gz
Example: dshex validate --wikidata -s E10 -n Q42`,
  flags: {
    ...FILE_FLAGS,
    jobs: {
      short: "j",
      value: "N",
      help: "how many files to validate at once; by default, one for each core",
    },
    ...REMOTE_FLAGS,
  },
  async run(args) {
    args.required("schema");
    const [remote, jobs, isMerged] = [remoteOf(args), args.count("jobs"), args.has("merge")];
    if (jobs === 0) throw new CommandError("--jobs must be at least 1");
    if (!remote) requireData(args);
    const { paths, isOne } = dataPaths(args);
    const run = await Run.start(args, { isOne: isOne || isMerged || !!remote, remote, stream: "stdout" });
    const [{ checker, schemaTexts }, progress] = [run, new Progress(!args.has("quiet"))];

    if (remote) run.add(await checker.checkRemote(remote));
    else if (isMerged) for (const checked of await checker.checkFiles(paths, progress)) run.add(checked);
    else
      for await (const checked of checkEach(checker, schemaTexts, paths, { jobs, progress }))
        run.add(checked);
    return run.end();
  },
};
