// Loads one of the texts from the web, or an EntitySchema by its number.
import { Wikibase } from "dshex/sources";
import { useState } from "preact/hooks";
import { addressesOf } from "../web/addresses";
import { load, whyNotLoaded } from "../live/loading";
import { overwrite, state, update, useStore } from "../state/store";
import type { Inputs } from "../work/work";

const WIKIDATA_PAGES = { kind: "wikibase", endpoint: "", site: "", entityPrefix: "" } as const;

/** An EntitySchema is for its site's data, and the map that was there is not for it. */
async function changeFor(
  typed: string,
  { inputs, loadInto: field = "schema" } = state,
): Promise<Partial<Inputs>> {
  const site = inputs.source && addressesOf(inputs.source).site;
  const wikibase = new Wikibase({ site });
  const id = field === "schema" && (/^E\d+$/i.test(typed) ? typed.toUpperCase() : wikibase.schemaIdOf(typed));
  if (id) {
    const change = await load(field, wikibase.schemaUrl(id), inputs);
    return inputs.source ? change : { ...change, source: WIKIDATA_PAGES, map: "" };
  }
  if (!/^https?:\/\//i.test(typed)) throw new Error("An address begins with http:// or https://");
  return { ...(await load(field, typed, inputs)), ...(field === "data" && { source: undefined }) };
}

export function Load() {
  const { loadInto, inputs } = useStore("loadInto", "inputs");
  const [typed, setTyped] = useState("");
  const [status, setStatus] = useState<{ isLoading?: boolean; problem?: string }>({});
  const onSubmit = async (event: Event) => {
    event.preventDefault();
    const { opened } = state;
    setStatus({ isLoading: true });
    try {
      const change = await changeFor(typed.trim());
      if (state.opened !== opened || state.dialog !== "load") return;
      const isAllowed = state.access.isAllowed || change.source !== undefined;
      update({ dialog: undefined, access: { ...state.access, isAllowed } });
      overwrite(change, "Loaded.");
    } catch (error) {
      setStatus({ problem: whyNotLoaded(error) });
    }
  };
  const site = (inputs.source && addressesOf(inputs.source).site) ?? "Wikidata";
  return (
    <form class="field" onSubmit={onSubmit}>
      <p class="muted">
        {loadInto === "schema"
          ? `The address of a schema, or the number of an EntitySchema on ${site}. Its imports from the same site come with it, and its address becomes the base.`
          : "The address of the text. Its server must let other pages read it."}
      </p>
      <div class="spread">
        <input
          class="code"
          aria-label="Address"
          spellcheck={false}
          autocapitalize="off"
          placeholder={
            loadInto === "schema" ? "E10, or https://example.org/person.shex" : "https://example.org/…"
          }
          value={typed}
          onInput={(event) => setTyped(event.currentTarget.value)}
          ref={(input) => void (typed === "" && input?.focus())}
        />
        <button disabled={status.isLoading || !typed.trim()}>{status.isLoading ? "Loading…" : "Load"}</button>
      </div>
      {status.problem && (
        <p class="callout warn" role="status">
          Nothing was loaded. {status.problem}
        </p>
      )}
    </form>
  );
}
