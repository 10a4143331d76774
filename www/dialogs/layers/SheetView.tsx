/** The sheet, coloured by role. A click picks a line's layer, and a drag chooses a region. */

import { type Signal, useSignal } from "@preact/signals";
import type { JSX, TargetedPointerEvent } from "preact";
import { useEffect, useRef } from "preact/hooks";

import type { Box, Layer, Overview } from "../../engine/importWorker";
import { heightOf, layerNear, paint, type Pen } from "./picture";
import { colourOf, litColour } from "./roles";

/** A drag with a side shorter than this is no region, and a line this near is hit, in CSS pixels. */
const REACH = 10;

interface Props {
  overview: Overview;
  /** The overview's layers, with the roles that are on their way. */
  layers: Layer[];
  region: Box | null;
  pointed: Signal<string | null>;
  picked: Signal<string | null>;
  chooseRegion: (region: Box) => void;
}

type Pointer = TargetedPointerEvent<HTMLElement>;
/** Shares of the picture's sides, from its top left. */
type Spot = [number, number];

function spotOf({ currentTarget, clientX, clientY }: Pointer): Spot {
  const { left, top, width, height } = currentTarget.getBoundingClientRect();
  const within = (share: number) => Math.min(Math.max(share, 0), 1);
  return [within((clientX - left) / width), within((clientY - top) / height)];
}

function boxBetween([left, bottom, right, top]: Box, a: Spot, b: Spot): Box {
  const x = (share: number) => left + share * (right - left);
  const y = (share: number) => top - share * (top - bottom);
  const [across, down] = [
    [a[0], b[0]],
    [a[1], b[1]],
  ];
  return [
    x(Math.min(...across)),
    y(Math.max(...down)),
    x(Math.max(...across)),
    y(Math.min(...down)),
  ];
}

function inset([left, bottom, right, top]: Box, box: Box): string {
  const [width, height] = [right - left, top - bottom];
  const shares = [
    (top - Math.max(box[1], box[3])) / height,
    (right - Math.max(box[0], box[2])) / width,
    (Math.min(box[1], box[3]) - bottom) / height,
    (Math.min(box[0], box[2]) - left) / width,
  ];
  return shares.map((share) => `${Math.max(share, 0) * 100}%`).join(" ");
}

/** A lit layer is drawn boldly, and the others pale if it is pointed at in the list. */
function penOf({ name, role }: Layer, lit: string | null, pales: boolean): Pen {
  if (name === lit) return { colour: litColour(), opacity: 255, width: 3 };
  const width = role === "shown" || role === "hidden" ? 1 : 2;
  return { colour: colourOf(role), opacity: pales ? 110 : 255, width };
}

export function SheetView(props: Props): JSX.Element {
  const { overview, layers, region, pointed, picked, chooseRegion } = props;
  const [{ bounds, width, taken }, height] = [overview, heightOf(overview)];
  const canvas = useRef<HTMLCanvasElement>(null);
  const start = useRef<Spot | null>(null);
  const dragged = useSignal<Box | null>(null);
  const under = useSignal<string | null>(null);
  // A scan is all one layer.
  const hasLayers = layers.some(({ shapes }) => shapes > 0);

  const pens = layers.map((layer) =>
    hasLayers
      ? penOf(layer, pointed.value ?? picked.value, pointed.value !== null)
      : { ...penOf(layer, null, false), width: 1 },
  );
  useEffect(() => {
    const own = canvas.current;
    if (!own) return;
    // It also reports the first size.
    const observer = new ResizeObserver(() => paint(own, overview, pens));
    observer.observe(own);
    return () => observer.disconnect();
  }, [overview, JSON.stringify(pens)]);

  const nameAt = (event: Pointer) => {
    const [[x, y], reach] = [spotOf(event), (REACH * width) / event.currentTarget.clientWidth];
    const position = hasLayers ? layerNear(overview, x * width, y * height, reach) : null;
    return layers[position ?? -1]?.name ?? null;
  };
  const press = (event: Pointer) => {
    if (event.button !== 0 || !event.isPrimary) return;
    event.currentTarget.setPointerCapture(event.pointerId);
    start.current = spotOf(event);
  };
  const move = (event: Pointer) => {
    if (!event.isPrimary) return;
    const [from, to, { clientWidth, clientHeight }] = [
      start.current,
      spotOf(event),
      event.currentTarget,
    ];
    under.value = from ? null : nameAt(event);
    if (!from) return;
    const sides = [(to[0] - from[0]) * clientWidth, (to[1] - from[1]) * clientHeight];
    dragged.value = sides.every((side) => Math.abs(side) >= REACH)
      ? boxBetween(bounds, from, to)
      : null;
  };
  const drop = () => (start.current = dragged.value = null);
  const release = (event: Pointer) => {
    if (!start.current || !event.isPrimary) return;
    if (dragged.value) chooseRegion(dragged.value);
    else picked.value = nameAt(event);
    drop();
  };

  const chosen = dragged.value ?? region;
  const framed = chosen ?? taken;
  return (
    <>
      <div
        class={under.value === null ? "paper" : "paper over-line"}
        style={{ "--ratio": width / height }}
        onPointerDown={press}
        onPointerMove={move}
        onPointerUp={release}
        onPointerCancel={drop}
        onPointerLeave={() => (under.value = null)}
      >
        <canvas ref={canvas} role="img" aria-label="The sheet" />
        {framed && (
          <i class={chosen ? "region" : "taken"} style={{ inset: inset(bounds, framed) }} />
        )}
      </div>
      {under.value !== null && <span class="under name floating">{under.value}</span>}
    </>
  );
}
