// The tools whose answer is a text: inference, conversion, and the translators to SPARQL and from OCL.
import type { InferMethod, OclOptions, SchemaFormat, Status } from "dshex";
import { useState } from "preact/hooks";
import { Pane } from "../../editor/Pane";
import { useAnswer } from "../../engine/useAnswer";
import { edit, state, useStore } from "../../state/store";
import { Choice, Empty } from "../../ui/controls";
import { Answered, DiagnosticLine, TroubleNote } from "../../ui/Diagnostics";
import { ShapePicker } from "../parts/PairPicker";
import { Output, namesOf } from "./Output";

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
        <p>Method</p>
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
