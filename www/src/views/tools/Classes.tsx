// The class of each shape, and the constraints that keep one from being sure to validate quickly.
import type { ShapeClass } from "dshex";
import { useState } from "preact/hooks";
import { useAnswer } from "../../engine/useAnswer";
import { Badge, Definitions, Filter, matching } from "../../ui/controls";
import { counted } from "../../text/counts";
import { Answered, PlaceLink } from "../../ui/Diagnostics";

const MAX_ROWS = 100;

const COLUMNS = [
  ["rbe0", "RBE₀", "constraints side by side, with no choice and no repeated group"],
  ["singleOccurrence", "Single-occurrence", "no predicate twice with the same value"],
  ["deterministic", "Deterministic", "no predicate with two different values"],
  [
    "polynomial",
    "Polynomial",
    "validation is sure to take polynomial time, with all that the shape refers to",
  ],
] as const;

function Rows({ shape, all }: { shape: ShapeClass; all: ShapeClass[] }) {
  const { name, overlaps, through } = shape;
  const cause = through && all.find((other) => other.shape === through)?.name;
  return (
    <tbody>
      <tr>
        <th scope="row">
          <code>{name}</code>
        </th>
        {COLUMNS.map(([key]) => (
          <td>
            <Badge tone={shape[key] ? "good" : key === "polynomial" ? "warn" : "plain"}>
              {shape[key] ? "yes" : "no"}
            </Badge>
          </td>
        ))}
      </tr>
      {(overlaps.length > 0 || cause) && (
        <tr>
          <td colSpan={COLUMNS.length + 1} class="muted">
            {cause && (
              <p>
                It depends on <code>{cause}</code>, whose constraints overlap.
              </p>
            )}
            {overlaps.map(({ message, ranges }) => (
              <p>
                {message}{" "}
                {ranges.map((range) => (
                  <>
                    <PlaceLink field="schema" range={range} />{" "}
                  </>
                ))}
              </p>
            ))}
          </td>
        </tr>
      )}
    </tbody>
  );
}

function Table({ all, filter }: { all: ShapeClass[]; filter: string }) {
  const matches = matching(filter);
  const shapes = all
    .filter(({ name }) => matches(name))
    .sort((a, b) => Number(a.polynomial) - Number(b.polynomial));
  return (
    <div class="classes" role="group" aria-label="Classes" tabIndex={0}>
      <table>
        <thead>
          <tr>
            <th scope="col">Shape</th>
            {COLUMNS.map(([, title]) => (
              <th scope="col">{title}</th>
            ))}
          </tr>
        </thead>
        {shapes.slice(0, MAX_ROWS).map((shape) => (
          <Rows key={shape.shape} {...{ shape, all }} />
        ))}
      </table>
      {shapes.length > MAX_ROWS && (
        <p class="muted">The filter finds the other {counted(shapes.length - MAX_ROWS, "shape")}.</p>
      )}
      <Definitions meanings={Object.fromEntries(COLUMNS.map(([, title, meaning]) => [title, meaning]))} />
    </div>
  );
}

export function Classes() {
  const [filter, setFilter] = useState("");
  return (
    <>
      <div class="toolbar">
        <p>How hard can each shape be to validate?</p>
        <Filter label="Filter shapes" value={filter} onChange={setFilter} />
      </div>
      <Answered answer={useAnswer("classes", null)}>{(all) => <Table all={all} filter={filter} />}</Answered>
    </>
  );
}
