// The data pane when the data is fetched: where from, and what to do with what has come.
import { WIKIDATA } from "dshex/sources";
import { ask } from "../engine/client";
import type { Value } from "../worker/protocol";
import { branch } from "../state/navigation";
import type { Access, Source } from "../work/source";
import { complain, edit, state, update, useStore } from "../state/store";
import { download } from "../ui/files";
import { publicPart, urlOf } from "../web/addresses";
import { Queries } from "./Queries";
import "../styles/source.css";

const grant = (change: Partial<Access>) =>
  update({ access: { ...state.access, ...change }, attempt: state.attempt + 1 });

/** Credentials are for the origin that they were typed for. */
function setAddress(field: "endpoint" | "site", typed: string): void {
  const source = state.inputs.source!;
  const url = /^https?:\/\//i.test(typed) ? urlOf(typed) : undefined;
  if (typed && !url) return complain("An address begins with http:// or https://.");
  const address = url ? publicPart(url) : "";
  const isMain = (field === "site") === (source.kind === "wikibase");
  const hasMoved = isMain && source[field] !== "" && urlOf(source[field])?.origin !== url?.origin;
  const secret = field === "endpoint" && { address: url && url.href !== address ? url.href : undefined };
  edit({ source: { ...source, [field]: address } });
  update({
    settled: state.inputs,
    access: { ...state.access, ...secret, ...(hasMoved && { headers: "" }) },
  });
}

function withCopy(use: (copy: Value<"copyOfFetched">) => void): void {
  ask("copyOfFetched", null, state.settled, ({ value, trouble }) =>
    trouble ? complain(`There is nothing to copy: ${trouble.diagnostics[0].message}`) : use(value),
  );
}

const downloadCopy = () => withCopy(({ data }) => download("fetched.ttl", data));
const editCopy = () =>
  withCopy((copy) =>
    branch({ ...copy, source: undefined }, "The data is now a copy of what this schema needed."),
  );

interface FieldProps {
  label: string;
  value: string;
  placeholder: string;
  onChange(value: string): void;
}

/** It takes effect on Enter or on leaving it, as half an address must not be asked. */
const Field = ({ label, value, placeholder, onChange }: FieldProps) => (
  <label>
    {label}
    <input
      key={value}
      class="code"
      spellcheck={false}
      autocapitalize="off"
      defaultValue={value}
      placeholder={placeholder}
      onChange={(event) => onChange(event.currentTarget.value.trim())}
    />
  </label>
);

function Headers({ access }: { access: Access }) {
  return (
    <label>
      <span>
        Headers <span class="muted">are never saved or shared, nor is a password or key in the address</span>
      </span>
      <textarea
        class="code"
        rows={2}
        spellcheck={false}
        placeholder="Authorization: Bearer …"
        defaultValue={access.headers}
        onChange={(event) => grant({ headers: event.currentTarget.value })}
      />
    </label>
  );
}

function Addresses({ source, access }: { source: Source; access: Access }) {
  const isWikibase = source.kind === "wikibase";
  const endpoint = (
    <Field
      label={isWikibase ? "Its query service, for queries and incoming arcs" : "SPARQL endpoint"}
      value={source.endpoint}
      placeholder={isWikibase && !source.site ? WIKIDATA.endpoint : "https://example.org/sparql"}
      onChange={(typed) => setAddress("endpoint", typed)}
    />
  );
  return (
    <>
      {isWikibase ? (
        <p class="muted">
          Items are read from their own pages on {source.site ? <code>{source.site}</code> : "Wikidata"}, as
          the schema needs them.
        </p>
      ) : (
        endpoint
      )}
      <details>
        <summary>{isWikibase ? "Another Wikibase" : "Credentials and labels"}</summary>
        <Field
          label={isWikibase ? "Site" : "The Wikibase that has its labels"}
          value={source.site}
          placeholder={isWikibase ? WIKIDATA.site : "none"}
          onChange={(typed) => setAddress("site", typed)}
        />
        {isWikibase && endpoint}
        {source.site && urlOf(source.site) && (
          <Field
            label="What its entities' IRIs begin with"
            value={source.entityPrefix}
            placeholder={new URL("/entity/", urlOf(source.site)).href}
            onChange={(entityPrefix) => edit({ source: { ...source, entityPrefix } })}
          />
        )}
        <Headers access={access} />
      </details>
    </>
  );
}

export function SourceForm() {
  const { inputs, access, reading } = useStore("inputs", "access", "reading");
  if (!inputs.source) return null;
  return (
    <div class="source">
      <Addresses source={inputs.source} access={access} />
      {!!reading.value?.size && (
        <div class="actions">
          <button class="small" onClick={() => grant({ refreshed: access.refreshed + 1 })}>
            Fetch afresh
          </button>
          <button class="small" onClick={downloadCopy}>
            Download
          </button>
          <button class="small" onClick={editCopy}>
            Edit a copy
          </button>
        </div>
      )}
      {inputs.map.trim() && <Queries />}
    </div>
  );
}
