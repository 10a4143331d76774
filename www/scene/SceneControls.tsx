/** The buttons and sliders that float over the 3D view. */

import { type Signal, useSignal } from "@preact/signals";
import {
  Columns2,
  type LucideIcon,
  Maximize,
  Minus,
  Plus,
  SlidersHorizontal,
  Square,
  Video,
} from "lucide-preact";
import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";

import { video, videoName, videoType } from "../analysis/capture";
import { download, fileStem } from "../download";
import { ZOOM_FACTOR } from "../state/commands";
import { asRefusal, notice } from "../state/notices";
import { description } from "../state/scenario";
import {
  apart,
  frontCut,
  hasRoomForBoth,
  sceneCamera,
  sceneMode,
  topFloor,
  walls,
} from "../state/view/scene";
import { dropFocus } from "../widgets/CommandButton";

export function SceneControls(): JSX.Element {
  const [camera, isOpen] = [sceneCamera.value, useSignal(false)];
  const isBeside = sceneMode.value === "beside";
  return (
    <div class="scene-controls">
      <div class="floating">
        <button
          class="button plain"
          aria-expanded={isOpen.value}
          title="Cut away, and pull the floors apart"
          onMouseDown={dropFocus}
          onClick={() => (isOpen.value = !isOpen.value)}
        >
          <SlidersHorizontal size={16} /> <span>Cut away</span>
        </button>
        {hasRoomForBoth.value && (
          <Tool
            icon={Columns2}
            label={isBeside ? "Hide the plan" : "Show the plan"}
            run={() => (sceneMode.value = isBeside ? "alone" : "beside")}
          />
        )}
        {hasRoomForBoth.value && videoType && <Recorder />}
        <Tool icon={Minus} label="Move away" run={() => camera?.zoom(1 / ZOOM_FACTOR)} />
        <Tool icon={Plus} label="Move closer" run={() => camera?.zoom(ZOOM_FACTOR)} />
        <Tool icon={Maximize} label="Fit the building" run={() => camera?.fit()} />
      </div>
      {isOpen.value && <Sliders />}
    </div>
  );
}

function Tool({
  icon: Icon,
  label,
  run,
}: {
  icon: LucideIcon;
  label: string;
  run: () => void;
}): JSX.Element {
  return (
    <button
      class="icon-button"
      aria-label={label}
      title={label}
      onMouseDown={dropFocus}
      onClick={run}
    >
      <Icon size={18} />
    </button>
  );
}

function Sliders(): JSX.Element {
  const { elevations = [], scenario } = description.value ?? {};
  const downwards = [...elevations.entries()]
    .sort((a, b) => a[1] - b[1])
    .map(([floor]) => floor)
    .reverse();
  const cut = Math.max(downwards.indexOf(topFloor.value ?? -1), 0);
  return (
    <div class="sliders floating">
      {downwards.length > 1 && (
        <>
          <Share label="Floors apart" share={apart} />
          <Slider
            label="Cut from above"
            value={cut}
            most={downwards.length - 1}
            text={scenario?.floors[downwards[cut] ?? 0]?.name ?? ""}
            set={(floors) => (topFloor.value = floors === 0 ? null : (downwards[floors] ?? null))}
          />
        </>
      )}
      <Share label="Cut from the front" share={frontCut} />
      <Share label="Height of walls" share={walls} />
    </div>
  );
}

function Share({ label, share }: { label: string; share: Signal<number> }): JSX.Element {
  const set = (value: number) => (share.value = value);
  return <Slider label={label} value={share.value} most={100} text={`${share.value}%`} set={set} />;
}

interface SliderProps {
  label: string;
  value: number;
  most: number;
  text: string;
  set: (value: number) => void;
}

function Slider({ label, value, most, text, set }: SliderProps): JSX.Element {
  return (
    <label>
      {label} <b aria-hidden>{text}</b>
      <input
        type="range"
        min={0}
        max={most}
        value={value}
        aria-valuetext={text}
        onInput={(event) => set(event.currentTarget.valueAsNumber)}
      />
    </label>
  );
}

/** Unlike the dialog of downloads, it leaves the view free to be moved while it records. */
function Recorder(): JSX.Element {
  const phase = useSignal<"idle" | "recording" | "stopping">("idle");
  const closing = useMemo(() => new AbortController(), []);
  useEffect(() => () => closing.abort(), []);
  const record = async () => {
    phase.value = "recording";
    try {
      const recorded = await video(closing.signal, () => phase.value === "stopping");
      download(videoName(fileStem(description.value?.scenario.name ?? "")), recorded);
    } catch (thrown) {
      const { message } = asRefusal(thrown);
      if (!closing.signal.aborted)
        notice.value = { tone: "error", title: "No video was made", message };
    }
    phase.value = "idle";
  };
  if (phase.value === "idle")
    return <Tool icon={Video} label="Record a video" run={() => void record()} />;
  return (
    <span class="recording">
      <Tool icon={Square} label="Stop and save the video" run={() => (phase.value = "stopping")} />
    </span>
  );
}
