/** The scale bar, and the keys to the colours in use. */

import { computed } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { clock, count, px, roundDown } from "../format";
import type { Ramp } from "../generated/types";
import { atStart, full, overlayTop, series, shut, status, summary } from "../state/playback";
import { drawnCamera } from "../state/view/drawn";
import { hasFire } from "../state/fire";
import { description, openings } from "../state/scenario";
import { palette } from "../theme";
import { withUnit } from "../state/units";
import { keepClearOfKeys, scaleOf } from "../state/view/camera";
import { isPlanShown } from "../state/view/scene";
import { COLOURINGS, kindsOf, appearance, OVERLAYS } from "../state/view/appearance";

const LONGEST_BAR = 130;
/** The room under the keys and over them, in CSS pixels. */
const ROUND_KEYS = 14;

/** Heat maps cover the run up to here, also when an earlier moment shows. */
const reached = computed(() => Math.round(status.value.reached));

const awaitingRescue = computed(() => series.value.awaiting_rescue);

export function Legends(): JSX.Element {
  const { colouring, people_ramp, overlay, overlay_ramp } = appearance.value;
  const [people, floor] = [COLOURINGS[colouring].key, OVERLAYS[overlay].key];
  const kinds = kindsOf(COLOURINGS[colouring]);
  const isOnGrid =
    description.value?.scenario.movement.model === "grid" && !description.value.editing;
  const keys = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const observer = new ResizeObserver(([own]) =>
      keepClearOfKeys((own?.contentRect.height ?? 0) + ROUND_KEYS),
    );
    if (keys.current) observer.observe(keys.current);
    return () => observer.disconnect();
  }, [openings.value]);
  return (
    <div class="legends" ref={keys}>
      {isPlanShown.value && <ScaleBar />}
      <Faults />
      {isPlanShown.value && <NewsKey />}
      <RescueKey />
      <FireKey />
      {people && overlay !== "sight" && <RampKey {...people} ramp={people_ramp} />}
      {kinds && <KindsKey kinds={kinds} isCounted={colouring === "occupation"} />}
      {isOnGrid && (
        <div class="ramp-key floating">
          <b style={{ color: palette.value.fault }}>✕</b> Stumbled{" "}
          <em class="swatch hollow" style={{ color: palette.value.highlight }} /> On a detour
        </div>
      )}
      {floor && overlayTop.value !== null && (
        <RampKey
          {...floor}
          title={floor.title.replace("so far", `up to ${clock(reached.value)}`)}
          ramp={{ ...overlay_ramp, top: overlayTop.value }}
        />
      )}
      {overlay === "sight" && (
        <div class="ramp-key floating">Those in colour can see the exit.</div>
      )}
    </div>
  );
}

/** Where the kinds are counted, only those that someone is of are listed. */
function KindsKey({
  kinds,
  isCounted,
}: {
  kinds: [string, string][];
  isCounted: boolean;
}): JSX.Element | null {
  const counts = isCounted ? series.value.occupations : undefined;
  if (counts?.every((people) => people === 0)) return null;
  return (
    <div class="ramp-key kinds floating">
      {kinds.map(
        ([name, colour], at) =>
          counts?.[at] !== 0 && (
            <span key={name}>
              <em class="swatch" style={{ background: colour }} /> {name}{" "}
              {counts && <b>{count(counts[at] ?? 0)}</b>}
            </span>
          ),
      )}
    </div>
  );
}

function ScaleBar(): JSX.Element | null {
  if (!drawnCamera.value || !description.value) return null;
  const scale = scaleOf(drawnCamera.value);
  const metres = roundDown(LONGEST_BAR / scale);
  return (
    <div class="scale-bar" style={{ width: px(metres * scale) }}>
      {withUnit(metres, "m")}
    </div>
  );
}

function NewsKey(): JSX.Element | null {
  const scenario = description.value?.scenario;
  if (
    scenario?.choice.news_speed == null ||
    summary.value !== null ||
    ![...shut.value, ...full.value].includes(true)
  )
    return null;
  return (
    <div class="ramp-key floating">
      <em class="swatch hollow" /> News of a full or shut exit
    </div>
  );
}

/** The smoke's shades are those that the engine gives to 0.1, 1 and 10 a metre. */
function FireKey(): JSX.Element | null {
  const [open, { overlay }] = [description.value, appearance.value];
  if (!open || open.editing || !hasFire(open.scenario)) return null;
  const { smoke, fault, closed, floor } = palette.value;
  if (overlay === "fire-cover") {
    return (
      <div class="ramp-key floating">
        <b>A good fit shows neither:</b>
        <em class="swatch" style={{ background: fault }} /> Floor within FDS's obstacles
        <em class="swatch" style={{ background: closed }} /> No data
      </div>
    );
  }
  if (overlay !== "none") return null;
  const { alarm, detection } = open.scenario.fire ?? {};
  const shades = [8, 43, 77].map((share) => `color-mix(in srgb, ${smoke} ${share}%, ${floor})`);
  return (
    <div class="ramp-key floating">
      <b>Smoke {clock((alarm ?? detection ?? 0) + status.value.time)} after ignition</b>
      <span>0.1</span>
      <i style={{ background: `linear-gradient(to right, ${shades.join(", ")})` }} />
      <span>10 /m</span>
    </div>
  );
}

function RescueKey(): JSX.Element | null {
  if (awaitingRescue.value === 0) return null;
  return (
    <div class="ramp-key floating">
      <em class="swatch hollow" style={{ color: palette.value.fault }} />
      <span>{count(awaitingRescue.value)} waiting for rescue</span>
    </div>
  );
}

function Faults(): JSX.Element | null {
  const open = description.value;
  const hasMarks = atStart.value && isPlanShown.value;
  const gaps = hasMarks ? (open?.narrow_gaps ?? 0) : 0;
  const leftOut =
    open?.exits.length && appearance.value.overlay === "none" ? open.area_left_out : 0;
  const deadEnds = hasMarks ? (open?.dead_ends ?? 0) : 0;
  if (gaps + leftOut + deadEnds === 0) return null;
  return (
    <div class="fault-key floating" style={{ "--fault": appearance.value.palette.fault }}>
      {leftOut > 0 && (
        <span>
          <i class="stripes" />
          No way out: {withUnit(leftOut, "m²")}, where nobody is placed
        </span>
      )}
      {deadEnds > 0 && (
        <span>
          <b style={{ color: "var(--fault)" }}>✕</b>{" "}
          {deadEnds === 1 ? "1 flight leads" : `${deadEnds} flights lead`} nowhere
        </span>
      )}
      {gaps > 0 && (
        <span>
          <i class="ring" />
          {gaps === 1 ? "1 gap" : `${gaps} gaps`} too narrow for the widest body
        </span>
      )}
    </div>
  );
}

function RampKey({ title, unit, ramp }: { title: string; unit: string; ramp: Ramp }): JSX.Element {
  return (
    <div class="ramp-key floating">
      <b>{title}</b>
      <span>0</span>
      <i style={{ background: `linear-gradient(to right, ${ramp.stops.join(", ")})` }} />
      <span>{withUnit(ramp.top, unit)}</span>
    </div>
  );
}
