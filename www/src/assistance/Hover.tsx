// The tooltip that says what a name or a constraint means.
import { type EditorView, closeHoverTooltips, hoverTooltip } from "@codemirror/view";
import type { Demand, Hover } from "dshex";
import { useEffect, useState } from "preact/hooks";
import type { TextField } from "../work/work";
import { elementOf } from "../ui/element";
import { goToDefinition, listReferences, rename } from "./names";
import { placeIn, serviceFor } from "./service";
import { labelOf } from "./wikibase";

const ACTIONS = { Definition: goToDefinition, References: listReferences, Rename: rename };

const Phrase = ({ demand: { text, parts } }: { demand: Demand }) => (
  <>
    {text}
    {parts.length > 0 && (
      <ul>
        {parts.map((part) => (
          <li>
            <Phrase demand={part} />
          </li>
        ))}
      </ul>
    )}
  </>
);

/** A label from the source's Wikibase is added when it comes. */
function Name({ iri, label }: { iri: string; label?: string }) {
  const [fetched, setFetched] = useState<string>();
  useEffect(() => void labelOf(iri).then(setFetched), [iri]);
  const shown = fetched ?? label;
  return (
    <p class="name">
      {shown && <strong>{shown} </strong>}
      <code>{iri}</code>
    </p>
  );
}

const Meaning = ({ hover: { demand, comment, iri, label, definition } }: { hover: Hover }) => (
  <>
    {demand && (
      <div class="demand">
        <Phrase demand={demand} />
      </div>
    )}
    {comment && <p class="comment">{comment}</p>}
    {iri && <Name {...{ iri, label }} />}
    {definition && <pre>{definition}</pre>}
  </>
);

function Actions({ view, field, offset }: { view: EditorView; field: TextField; offset: number }) {
  const act = (action: typeof goToDefinition) => {
    view.dispatch({ effects: closeHoverTooltips });
    action(view, field, offset);
  };
  return (
    <p class="actions">
      {Object.entries(ACTIONS).map(([name, action]) => (
        <button class="link" onClick={() => act(action)}>
          {name}
        </button>
      ))}
    </p>
  );
}

export const hovering = (field: TextField) =>
  hoverTooltip(
    (view, position, side) => {
      // The pointer is over a character, which is before the position or after it.
      const offset = side < 0 ? position - 1 : position;
      if (offset < 0 || !view.state.sliceDoc(offset, offset + 1).trim()) return null;
      const [service, place] = [serviceFor(view.state, field), placeIn(view.state, field, offset)];
      const hover = service.hover(place);
      if (!hover) return null;
      const content = (
        <div class="meaning">
          <Meaning hover={hover} />
          {service.renamable(place) && <Actions {...{ view, field, offset }} />}
        </div>
      );
      return {
        pos: hover.range.start.offset,
        end: hover.range.end.offset,
        create: () => ({ dom: elementOf(content) }),
      };
    },
    { hideOnChange: true },
  );
