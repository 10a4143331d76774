/** How the selected person scores each heading, with the one that they take. */

import type { JSX } from "preact";
import type { HeadingScores } from "../generated/types";

const [WIDTH, HEIGHT, MARGIN] = [230, 70, 6];

export function HeadingPlot({ angles, scores, chosen }: HeadingScores): JSX.Element {
  const [least, most] = [Math.max(Math.min(...scores, 0), -2), Math.max(...scores, 1)];
  const x = (at: number) => (0.5 + (angles[at] ?? 0) / Math.PI) * WIDTH;
  const y = (score = 0) =>
    MARGIN + ((most - Math.max(score, least)) / (most - least)) * (HEIGHT - MARGIN);
  const degrees = Math.round(((angles[chosen] ?? 0) * 180) / Math.PI);
  const turn =
    degrees === 0 ? "straight on" : `${Math.abs(degrees)}° ${degrees < 0 ? "left" : "right"}`;
  return (
    <figure class="heading-plot">
      <figcaption>
        Heading score <small>best is {turn}</small>
      </figcaption>
      <svg viewBox={`0 0 ${WIDTH} ${HEIGHT + 14}`} role="img" aria-label="Score of each heading">
        <path class="axes" d={`M0,${y(0)}H${WIDTH}M${WIDTH / 2},0V${HEIGHT}`} />
        <polyline points={scores.map((score, at) => `${x(at)},${y(score)}`).join(" ")} />
        <circle cx={x(chosen)} cy={y(scores[chosen])} r={3.5} />
        {(["start", "middle", "end"] as const).map((anchor, at) => (
          <text key={anchor} x={(at * WIDTH) / 2} y={HEIGHT + 12} text-anchor={anchor}>
            {["90° left", "route", "90° right"][at]}
          </text>
        ))}
      </svg>
    </figure>
  );
}
