// The steps of both matchers against the number of triples, measured on the texts as they are now.
import { useAnswer } from "../../engine/useAnswer";
import { useTrail } from "../../state/store";
import { figure } from "../../text/counts";

const [WIDTH, HEIGHT, LEFT, BOTTOM, MARGIN, TOP] = [280, 200, 52, 34, 10, 20];
const DECADES = [0, 1, 2, 3, 4, 5];

export function GrowthPlot() {
  const [focus] = useTrail();
  const { value: points, trouble } = useAnswer("growth", focus && { node: focus.node, shape: focus.shape });
  const last = points?.at(-1);
  if (!points || !last || trouble)
    return <p class="muted">The plot needs a small graph, and texts with no errors.</p>;

  const x = (triples: number) => LEFT + ((WIDTH - LEFT - MARGIN) * triples) / last.triples;
  const y = (steps: number) =>
    HEIGHT - BOTTOM - ((HEIGHT - BOTTOM - TOP) * Math.log10(Math.max(1, steps))) / 5;
  const measured = points.filter(({ gaveUp }) => !gaveUp);
  const stopped = points.filter(({ gaveUp }) => gaveUp);
  const series = (kind: "triples" | "backtracking", points: typeof measured) => (
    <g class={kind}>
      <polyline points={points.map((point) => `${x(point.triples)},${y(point[kind])}`).join(" ")} />
      {points.map((point) => (
        <circle cx={x(point.triples)} cy={y(point[kind])} r={2.5}>
          <title>{`${point.triples} triples: ${figure(point[kind])} steps`}</title>
        </circle>
      ))}
    </g>
  );
  const stride = Math.ceil(points.length / 8);
  return (
    <figure class="plot">
      <svg
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        role="img"
        aria-label="Steps against the number of triples, on a logarithmic scale"
      >
        {DECADES.map((power) => (
          <>
            <line x1={LEFT} x2={WIDTH - MARGIN} y1={y(10 ** power)} y2={y(10 ** power)} />
            <text x={LEFT - 6} y={y(10 ** power) + 3} text-anchor="end">
              {figure(10 ** power)}
            </text>
          </>
        ))}
        {points
          .filter((_, at) => (at + 1) % stride === 0)
          .map(({ triples }) => (
            <text x={x(triples)} y={HEIGHT - BOTTOM + 14} text-anchor="middle">
              {triples}
            </text>
          ))}
        <text x={(WIDTH + LEFT) / 2} y={HEIGHT - 4} text-anchor="middle">
          triples
        </text>
        {series("backtracking", measured)}
        {stopped.map(({ triples, backtracking }) => (
          <path class="stopped" d={`M${x(triples)},${y(backtracking)}v-14m-3,4l3,-4l3,4`}>
            <title>{`${triples} triples: more than ${figure(backtracking)} steps`}</title>
          </path>
        ))}
        {series("triples", points)}
        <text class="backtracking" x={LEFT + 6} y={y(2e4)}>
          backtracking
        </text>
        <text class="triples" x={WIDTH - MARGIN} y={y(2)} text-anchor="end">
          derivatives
        </text>
      </svg>
      <figcaption>
        Measured on your texts. With {last.triples} triples, backtracking takes {last.gaveUp && "more than "}
        {figure(last.backtracking)} steps.
        {stopped.length > 0 &&
          " An arrow is no measurement: there the matcher was stopped, and the climb goes on above the plot."}
      </figcaption>
    </figure>
  );
}
