// `dshex infer`.
import { INFER_METHODS } from "../../choices.js";
import { type InferMethod, inferSchema } from "../../node.js";
import { type Command, CommandError } from "../command.js";
import { writeOutput } from "../files.js";
import { DATA_FLAGS, JSON_FLAG, NAME_FLAGS, readGraph } from "../inputs.js";
import { MAP_FLAGS, NODE_FLAG } from "../maps.js";
import { REMOTE_FLAGS, remoteOf } from "../remote.js";
import { fetchSample } from "../sample.js";
import { printJson, printText } from "../terminal.js";

export const infer: Command = {
  name: "infer",
  summary: "Draft a schema from data.",
  usage: "[options] DATA",
  notes: `From an endpoint or a Wikibase it takes the nodes of --node or of --map, whose shape is START, or
else every node that has a type.

Example: dshex infer people.ttl --write-map people.smap > people.shex
Example: dshex infer --endpoint http://localhost:7878/query -m '{FOCUS a <http://schema.org/Book>}@START'`,
  flags: {
    method: {
      value: "M",
      choices: INFER_METHODS,
      help: "how nodes are grouped, by default the first",
    },
    "write-map": { value: "FILE", help: "save the shape map under which every subject conforms" },
    ...JSON_FLAG,
    ...DATA_FLAGS,
    ...NAME_FLAGS,
    ...REMOTE_FLAGS,
    ...NODE_FLAG,
    ...MAP_FLAGS,
  },
  async run(args) {
    const remote = remoteOf(args);
    const choice = Object.keys({ ...NODE_FLAG, ...MAP_FLAGS }).find((flag) => args.has(flag));
    if (choice && !remote)
      throw new CommandError(`--${choice} goes with --endpoint, --wikidata or --wikibase`);
    const graph = remote
      ? await fetchSample(args, remote)
      : (await readGraph(args, args.exactly("DATA")[0])).graph;
    const draft = inferSchema(graph, { method: args.get<InferMethod>("method") });
    const path = args.get("write-map");
    if (path !== undefined) await writeOutput(path, draft.map);
    if (args.has("json")) printJson(draft);
    else printText(draft.schema);
    return 0;
  },
};
