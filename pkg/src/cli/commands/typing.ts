// `dshex typing`.
import { TYPING_MODES } from "../../choices.js";
import { Names, type Typing } from "../../node.js";
import { type Command, columns } from "../command.js";
import {
  DATA_FLAGS,
  JSON_FLAG,
  LABEL_FLAGS,
  SCHEMA_FILE,
  SCHEMA_FLAGS,
  WORK_FLAG,
  labelOptions,
  readGraph,
  readSchema,
} from "../inputs.js";
import { plural, print, printJson, printable, styled } from "../terminal.js";

export const typing: Command = {
  name: "typing",
  summary: "List the shapes that each node has.",
  usage: "--schema FILE [options] DATA",
  notes:
    "Exits with 0 if every node has a shape, 1 if not, and 2 on an error.\n\nExample: dshex typing -s person.shex people.ttl",
  flags: {
    ...SCHEMA_FILE,
    mode: { value: "MODE", choices: TYPING_MODES, help: "all shapes of a node, or one" },
    ...JSON_FLAG,
    ...LABEL_FLAGS,
    ...DATA_FLAGS,
    ...SCHEMA_FLAGS,
    ...WORK_FLAG,
  },
  async run(args) {
    const [schemaPath, [dataPath]] = [args.required("schema"), args.exactly("DATA")];
    const { schema, input } = await readSchema(args, schemaPath);
    const { graph } = await readGraph(args, dataPath);
    const options = {
      mode: args.get<(typeof TYPING_MODES)[number]>("mode"),
      maxWork: args.count("max-work"),
    };
    const answer = await input.blamed(["schema", "limit"], () => schema.typing(graph, options));
    if (args.has("json")) printJson(answer);
    else printTyping(answer, new Names({ schema, graph, ...labelOptions(args) }));
    return answer.complete ? 0 : 1;
  },
};

function printTyping({ nodes }: Typing, names: Names): void {
  const rows = nodes.map(({ node, shapes }): [string, string] => [
    printable(names.term(node)),
    printable(shapes.map((shape) => names.shape(shape)).join(", ")) || styled("red", "no shape"),
  ]);
  if (rows.length > 0) print(columns(rows));
  const untyped = nodes.filter(({ shapes }) => shapes.length === 0);
  print(`${plural(nodes.length, "node")}, ${untyped.length} with no shape`);
}
