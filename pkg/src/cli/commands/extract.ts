// `dshex extract`.
import type { Graph, Report } from "../../node.js";
import type { Command } from "../command.js";
import { blamedOn } from "../excerpt.js";
import { DATA_FLAGS, SCHEMA_FILE, SCHEMA_FLAGS, WORK_FLAG, readGraph, readSchema } from "../inputs.js";
import { FOCUS_FLAGS, MAP_FLAGS, readMap } from "../maps.js";
import { REMOTE_FLAGS, remoteOf } from "../remote.js";
import { plural, print } from "../terminal.js";
import { OUTPUT_FLAG, printGraph } from "./graph-output.js";

export const extract: Command = {
  name: "extract",
  summary: "Write the triples that the conformant nodes match with.",
  usage: "--schema FILE [--map MAP | --map-file FILE | --node NODE --shape LABEL] [options] DATA",
  notes: `Exits with 1 if a node was left out because it does not conform; \`dshex validate\` says why.
With --endpoint, --wikidata or --wikibase in the place of DATA, it cuts a subset out of that source.

Example: dshex extract -s person.shex -m '{FOCUS a ex:Person}@ex:Person' people.ttl > subset.ttl`,
  flags: {
    ...SCHEMA_FILE,
    ...MAP_FLAGS,
    ...FOCUS_FLAGS,
    ...OUTPUT_FLAG,
    ...DATA_FLAGS,
    ...REMOTE_FLAGS,
    ...SCHEMA_FLAGS,
    ...WORK_FLAG,
  },
  async run(args) {
    const [remote, options] = [remoteOf(args), { maxWork: args.count("max-work"), explain: false }];
    const map = await readMap(args, remote?.wikibase);
    const { schema, input } = await readSchema(args, args.required("schema"), remote?.wikibase);
    const blamed = <T>(ask: () => T | Promise<T>) => blamedOn(map, input, ask);

    async function validated(): Promise<{ graph: Graph; report: Report }> {
      if (!remote) {
        const { graph } = await readGraph(args, args.exactly("DATA")[0]);
        return { graph, report: await blamed(() => schema.validate(graph, map?.text, options)) };
      }
      if (!map) throw remote.missingMap(input);
      const fetched = await blamed(() =>
        remote.fetch(schema, input, map.text, { ...options, matches: true }),
      );
      remote.input.report("warning", fetched.graph.warnings);
      await remote.save(fetched);
      return fetched;
    }

    const { graph, report } = await validated();
    (map ?? input).report(
      "warning",
      report.warnings.filter(({ code }) => code !== "unknown-extension"),
    );
    const subset = await blamed(() => schema.extract(graph, map?.text, { maxWork: options.maxWork }));
    printGraph(subset, args);
    const kept = report.results.filter(({ status }) => status === "conformant").length;
    const lost = report.results.filter(({ status, expected }) => status !== "conformant" && !expected).length;
    const rest = lost > 0 ? `; ${lost} nonconformant left out` : "";
    print(`${plural(subset.size, "triple")} for ${plural(kept, "conformant result")}${rest}`, process.stderr);
    return Number(lost > 0);
  },
};
