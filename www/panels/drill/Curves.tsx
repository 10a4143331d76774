/** How a listing deck slows people: each curve, drawn and typed. */

import type { JSX } from "preact";

import type { CurveView, Description, Refusal } from "../../generated/types";
import { asRefusal } from "../../state/notices";
import { set } from "../../state/scenario";
import { TextField } from "../../widgets/TextField";

const TITLES: Record<string, string> = {
  deck_across: "Deck, sloping sideways",
  deck_along: "Deck, downhill to uphill",
  stair_across: "Stair, sloping sideways",
  stair_along: "Stair, downhill to uphill",
};
const POINT = /^(-?\d*\.?\d+)\s*°?\s*:\s*(\d*\.?\d+)$/;
const FORM = "Type degrees: share of the speed, such as 0: 1, 20: 0.7, 45: 0.";

export function Curves({ open }: { open: Description }): JSX.Element {
  return (
    <>
      {open.curves.some(({ is_default }) => is_default) && (
        <p class="way-note">{open.curve_sources}</p>
      )}
      {open.curves.map((curve) => (
        <Curve key={curve.key} curve={curve} />
      ))}
    </>
  );
}

async function save(key: string, typed: string): Promise<Refusal | null> {
  const parts = typed.replaceAll("−", "-").split(/[,;]/);
  const points = parts.map((part) => POINT.exec(part.trim())?.slice(1).map(Number));
  if (typed.trim() === "") return set(`ship.curves.${key}`, "none");
  return points.every(Boolean)
    ? set(`ship.curves.${key}`, JSON.stringify(points))
    : asRefusal(FORM);
}

function Curve({ curve: { key, points, is_default } }: { curve: CurveView }): JSX.Element {
  const [first, last] = [points[0]?.[0] ?? 0, points.at(-1)?.[0] ?? 0];
  const drawn = points.map(([degrees, share]) => [
    (degrees - first) / (last - first || 1),
    1 - share,
  ]);
  return (
    <div class="curve">
      <TextField
        lead={TITLES[key]}
        help={`${FORM} Empty brings the assumed curve back.`}
        saved={points.map((point) => point.join(": ")).join(", ")}
        isNumber={false}
        save={(typed) => save(key, typed)}
      >
        {is_default ? <mark>assumed</mark> : <small>your own</small>}
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
          <polyline points={drawn.join(" ")} />
        </svg>
      </TextField>
    </div>
  );
}
