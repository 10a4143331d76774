/** The plan with a proposal's changes, on which the user marks the walls that must stay. */

import { useSignal } from "@preact/signals";
import { Plus, X } from "lucide-preact";
import type { JSX, TargetedPointerEvent } from "preact";
import { useEffect } from "preact/hooks";

import { engine } from "../engine/client";
import type { Description, FixedWalls, Mark } from "../generated/types";
import { asRefusal } from "../state/notices";
import { openings, report, revisions, setTables } from "../state/scenario";
import { IconButton } from "../widgets/IconButton";
import { Select } from "../widgets/Select";
import { TextField } from "../widgets/TextField";

type Point = [x: number, y: number];

/** The plan is so many letters wide or high, whichever is more. */
const LETTERS: Point = [62, 34];

/** Along the picture's longer side: as many as a dense screen gives it. */
const LEAST_PIXELS = 2000;

interface Props {
  open: Description;
  marks?: Mark[];
}

export function MarkedPlan({ open, marks = [] }: Props): JSX.Element {
  const chosenFloor = useSignal<number | null>(null);
  const dragged = useSignal<FixedWalls | null>(null);
  const floor = Math.min(chosenFloor.value ?? marks[0]?.floor ?? 0, open.floors.length - 1);
  const picture = usePicture(floor);
  const [, top = 0, width = 1, bottom = 1] = open.floors[floor] ?? [];
  const height = bottom - top;
  const letter = Math.max(width / LETTERS[0], height / LETTERS[1]);
  const fixed = open.scenario.fixed_walls ?? [];
  const save = async (all: FixedWalls[]) => report(await setTables("fixed_walls", all));

  const pointAt = (event: TargetedPointerEvent<SVGSVGElement>): Point => {
    const toPlan = event.currentTarget.getScreenCTM()?.inverse();
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(toPlan);
    const within = (metres: number, most: number) =>
      Number(Math.min(Math.max(metres, 0), most).toFixed(2));
    return [within(x, width), within(height - y, height)];
  };
  const finish = async () => {
    const own = dragged.value;
    if (own && Math.hypot(own.to[0] - own.from[0], own.to[1] - own.from[1]) > letter / 2)
      await save([...fixed, own]);
    dragged.value = null;
  };
  const rectangles = [...fixed, ...(dragged.value ? [dragged.value] : [])];
  return (
    <section class="marked-plan">
      <div class="row wrap">
        <small>Drag a box over any walls that must not change.</small>
        {open.floors.length > 1 && (
          <Select
            name="Floor"
            options={open.scenario.floors.map(({ name }, position) => [position, name])}
            chosen={floor}
            choose={(own) => (chosenFloor.value = own)}
          />
        )}
      </div>
      <svg
        viewBox={`${-letter} ${-letter} ${width + 2 * letter} ${height + 2 * letter}`}
        font-size={letter}
        stroke-width={letter / 5}
        role="img"
        aria-label="The plan, with the proposed changes and the fixed walls"
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          dragged.value = { floor, from: pointAt(event), to: pointAt(event) };
        }}
        onPointerMove={(event) => {
          if (dragged.value) dragged.value = { ...dragged.value, to: pointAt(event) };
        }}
        onPointerUp={() => void finish()}
        onPointerCancel={() => (dragged.value = null)}
      >
        {picture && (
          <image href={picture} width={width} height={height} preserveAspectRatio="none" />
        )}
        {rectangles.map(
          ({ floor: own, from, to }, at) =>
            own === floor && (
              <path
                key={at}
                d={`M${from[0]} ${height - from[1]}H${to[0]}V${height - to[1]}H${from[0]}Z`}
              />
            ),
        )}
        {marks
          .filter((mark) => mark.floor === floor)
          .map(({ label, at: [x, y] }, at) => (
            <g key={at}>
              <circle cx={x} cy={height - y} r={letter} />
              <text
                x={x}
                y={height - y + (y > height / 2 ? 2.3 : -1.6) * letter}
                text-anchor={x < width / 5 ? "start" : x > (4 * width) / 5 ? "end" : "middle"}
              >
                {label}
              </text>
            </g>
          ))}
      </svg>
      {fixed.map((own, at) => (
        <Corners key={at} all={fixed} at={at} floor={open.scenario.floors[own.floor]?.name ?? ""}>
          <IconButton
            icon={X}
            label={`Remove fixed walls ${at + 1}`}
            onClick={() => void save(fixed.filter((other) => other !== own))}
          />
        </Corners>
      ))}
      <button
        class="link-button"
        onClick={() => void save([...fixed, { floor, from: [0, 0], to: [1, 1] }])}
      >
        <Plus size={14} /> Give fixed walls by their corners
      </button>
    </section>
  );
}

interface CornersProps {
  all: FixedWalls[];
  at: number;
  floor: string;
  children: JSX.Element;
}

function Corners({ all, at, floor, children }: CornersProps): JSX.Element {
  const save = (typed: string) => {
    const numbers = typed
      .split(/[,;\s]+/)
      .filter(Boolean)
      .map(Number);
    if (numbers.length !== 4 || !numbers.every(Number.isFinite))
      return Promise.resolve(asRefusal("Give four numbers: x and y of two corners, in metres."));
    const corners = { from: numbers.slice(0, 2), to: numbers.slice(2) };
    return setTables(
      "fixed_walls",
      all.map((own, position) => (position === at ? { ...own, ...corners } : own)),
    );
  };
  return (
    <TextField
      lead={`Fixed walls ${at + 1}, ${floor}`}
      help="x and y of two opposite corners, in metres from the bottom-left corner of the plan"
      saved={[all[at]?.from, all[at]?.to].flat().join(", ")}
      isNumber={false}
      save={save}
    >
      {children}
    </TextField>
  );
}

/** A browser blurs a picture that it enlarges. Told not to, it drops thin walls from one that it shrinks. */
async function enlarged(png: Uint8Array): Promise<Blob> {
  const picture = await createImageBitmap(new Blob([png as BlobPart], { type: "image/png" }));
  const factor = Math.ceil(LEAST_PIXELS / Math.max(picture.width, picture.height));
  const canvas = new OffscreenCanvas(picture.width * factor, picture.height * factor);
  const context = canvas.getContext("2d");
  if (context) context.imageSmoothingEnabled = false;
  context?.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob();
}

/** The address of a floor's picture, once the engine has drawn it. */
function usePicture(floor: number): string | null {
  const address = useSignal<string | null>(null);
  useEffect(() => {
    let [isWanted, made] = [true, ""];
    const show = (png: Blob) => {
      if (isWanted) address.value = made = URL.createObjectURL(png);
    };
    // A plan that cannot be drawn cannot be searched either, and the search says why.
    engine
      .loadWhole()
      .then(() => engine.plainPlan(floor))
      .then(enlarged)
      .then(show, () => (address.value = null));
    return () => {
      isWanted = false;
      URL.revokeObjectURL(made);
    };
  }, [floor, openings.value, revisions.value]);
  return address.value;
}
