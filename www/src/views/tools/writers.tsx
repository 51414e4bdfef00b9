// The tools whose answer is a text: inference, conversion, and the translators to SPARQL and from OCL.
import type { InferMethod, OclOptions, SchemaFormat, Status } from "dshex";
import { useState } from "preact/hooks";
import { Editor } from "../../editor/Editor";
import type { Notation } from "../../editor/language";
import { Pane } from "../../editor/Pane";
import { useAnswer } from "../../engine/useAnswer";
import { branch } from "../../state/navigation";
import { edit, state, useStore } from "../../state/store";
import type { Inputs } from "../../state/work";
import { Choice, Empty, IconButton } from "../../ui/controls";
import { Answered, DiagnosticLine, TroubleNote } from "../../ui/Diagnostics";
import { copy, download } from "../../ui/files";
import { ShapePicker } from "../PairPicker";

const FORMATS = {
  shexc: { name: "ShExC", file: "schema.shex", notation: "shexc" },
  shexj: { name: "ShExJ", file: "schema.json", notation: "turtle" },
  shexr: { name: "ShExR", file: "schema.ttl", notation: "turtle" },
  shacl: { name: "SHACL", file: "shapes.ttl", notation: "turtle" },
  spin: { name: "SPIN", file: "constraints.ttl", notation: "turtle" },
  sparql: { name: "SPARQL", file: "query.rq", notation: "sparql" },
} satisfies Record<string, { name: string; file: string; notation: Notation }>;

const namesOf = <Key extends keyof typeof FORMATS>(...keys: Key[]) =>
  Object.fromEntries(keys.map((key) => [key, FORMATS[key].name])) as Record<Key, string>;

const adopt = (change: Partial<Inputs>) =>
  branch(change, "The schema was replaced.", { view: "results", trail: [] });

/** `asInputs` is what the text would replace, if it can serve as the schema. */
function Output({
  format,
  text,
  asInputs,
}: {
  format: keyof typeof FORMATS;
  text: string;
  asInputs?: Partial<Inputs>;
}) {
  const { name, file, notation } = FORMATS[format];
  return (
    <section class="pane output" aria-label="Output">
      <header>
        <h2>{name}</h2>
        <span class="note" />
        {asInputs && (
          <button class="small" onClick={() => adopt(asInputs)}>
            Use as the schema
          </button>
        )}
        <IconButton icon="copy" label="Copy the output" onClick={() => copy(text)} />
        <IconButton icon="download" label="Download the output" onClick={() => download(file, text)} />
      </header>
      <Editor label="Output" notation={notation} value={text} />
    </section>
  );
}

const METHODS: Record<InferMethod, string> = {
  typed:
    "A shape for each rdf:type. Untyped nodes are grouped by their structure and by what refers to them.",
  deterministic: "All the nodes that one shape reaches by one predicate share a shape.",
  singular: "A node shares a shape with those whose structure embeds in its own.",
};

export function Infer() {
  const [method, setMethod] = useState<InferMethod>("typed");
  const options = { typed: "Typed", deterministic: "Deterministic", singular: "Singular" };
  return (
    <>
      <div class="toolbar">
        <p>Draft a schema from this data</p>
        <Choice label="Method" value={method} options={options} onChange={setMethod} />
      </div>
      <p class="caption">{METHODS[method]}</p>
      <Answered answer={useAnswer("infer", method)}>
        {({ schema, map }) => <Output format="shexc" text={schema} asInputs={{ schema, map }} />}
      </Answered>
    </>
  );
}

export function Convert() {
  const [format, setFormat] = useState<SchemaFormat>("shexj");
  return (
    <>
      <div class="toolbar">
        <p>Write the schema as</p>
        <Choice
          label="Notation"
          value={format}
          options={namesOf("shexc", "shexj", "shexr")}
          onChange={setFormat}
        />
      </div>
      <Answered answer={useAnswer("convert", format)}>
        {({ to, schema }) => <Output format={to} text={schema} asInputs={{ schema }} />}
      </Answered>
    </>
  );
}

export function Sparql() {
  const shapes = useStore("reading").reading.value?.shapes;
  const [chosen, setChosen] = useState(state.place.trail[0]?.shape);
  const [status, setStatus] = useState<Status>("conformant");
  const shape = shapes?.find(({ label }) => label === chosen)?.label ?? shapes?.[0]?.label ?? "START";
  const answer = useAnswer("sparql", { shape, status });
  if (shapes?.length === 0) return <Empty>The schema has no shape to translate.</Empty>;
  return (
    <>
      <div class="toolbar">
        <p>A query for the subjects that</p>
        <Choice
          label="Status"
          value={status}
          options={{ conformant: "conform to", nonconformant: "fail" }}
          onChange={setStatus}
        />
        <ShapePicker shape={shape} onChange={setChosen} />
      </div>
      <Answered answer={answer}>
        {({ value, trouble }) =>
          trouble ? (
            <>
              <p class="callout warn">SPARQL cannot express this shape.</p>
              <ul class="problems whole">
                {trouble.diagnostics.map((diagnostic) => (
                  <DiagnosticLine diagnostic={diagnostic} field="schema" isWarning />
                ))}
              </ul>
            </>
          ) : (
            <Output format="sparql" text={value} />
          )
        }
      </Answered>
    </>
  );
}

const SAMPLE_OCL = `context Person inv adult: self.age >= 18
context Person inv named: self.name->notEmpty()
context Person inv brief: self.nickname.size() <= 20
`;

export function Ocl() {
  const { ocl } = useStore("inputs").inputs;
  const [to, setTarget] = useState<OclOptions["to"]>("shexc");
  const [namespace, setNamespace] = useState("http://example.org/");
  const { value: outcome, inputs, trouble } = useAnswer("ocl", { to, namespace });
  const { value: translation, trouble: error } = outcome ?? {};
  const problems = inputs && {
    text: inputs.ocl,
    diagnostics: error?.diagnostics ?? translation?.skipped ?? [],
    isRead: !error,
  };
  return (
    <>
      <div class="toolbar">
        <p>Translate OCL to</p>
        <Choice label="Target" value={to} options={namesOf("shexc", "shacl", "spin")} onChange={setTarget} />
        <input
          class="code filter"
          aria-label="Namespace"
          title="The namespace of classes and properties"
          value={namespace}
          onInput={(event) => setNamespace(event.currentTarget.value)}
        />
      </div>
      <Pane field="ocl" problems={ocl.trim() ? problems : undefined} />
      {trouble && <TroubleNote trouble={trouble} />}
      {!ocl.trim() ? (
        <Empty>
          Write invariants above, or{" "}
          <button class="link" onClick={() => edit({ ocl: SAMPLE_OCL })}>
            start from a sample
          </button>
          .
        </Empty>
      ) : (
        translation && (
          <Output
            format={to}
            text={translation.text}
            asInputs={to === "shexc" ? { schema: translation.text } : undefined}
          />
        )
      )}
    </>
  );
}
