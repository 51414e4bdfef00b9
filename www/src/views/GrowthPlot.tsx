// The steps of both matchers against the number of triples, measured on the texts as they are now.
import { useAnswer } from "../engine/useAnswer";
import { useTrail } from "../state/store";
import { figure } from "../ui/controls";

const [WIDTH, HEIGHT, LEFT, BOTTOM, MARGIN] = [280, 190, 52, 34, 10];
const DECADES = [0, 1, 2, 3, 4, 5];

export function GrowthPlot() {
  const [focus] = useTrail();
  const { value: points, trouble } = useAnswer("growth", focus && { node: focus.node, shape: focus.shape });
  const last = points?.at(-1);
  if (!points || !last || trouble)
    return <p class="muted">The plot needs a small graph, and texts with no errors.</p>;

  const x = (triples: number) => LEFT + ((WIDTH - LEFT - MARGIN) * triples) / last.triples;
  const y = (steps: number) =>
    HEIGHT - BOTTOM - ((HEIGHT - BOTTOM - MARGIN) * Math.log10(Math.max(1, steps))) / 5;
  const series = (kind: "triples" | "backtracking") => (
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
        {series("backtracking")}
        {series("triples")}
        <text class="backtracking" x={LEFT + 6} y={y(2e4)}>
          backtracking
        </text>
        <text class="triples" x={WIDTH - MARGIN} y={y(2)} text-anchor="end">
          derivatives
        </text>
      </svg>
      <figcaption>
        Measured on your texts. With {last.triples} triples, backtracking{" "}
        {last.gaveUp ? "gives up after" : "takes"} {figure(last.backtracking)} steps.
      </figcaption>
    </figure>
  );
}
