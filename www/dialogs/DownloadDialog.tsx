/** The run's results as files. */

import type { JSX } from "preact";
import { useEffect, useMemo } from "preact/hooks";

import { picture, video, videoName, videoType } from "../analysis/capture";
import { fileStem } from "../download";
import { engine } from "../engine/client";
import { hasFire } from "../state/fire";
import { closeDialog } from "../state/layout";
import { working } from "../state/notices";
import { untilComplete } from "../state/playback";
import { description } from "../state/scenario";
import { Dialog } from "../widgets/Dialog";
import { DownloadButton } from "../widgets/DownloadButton";

const TABLES = {
  "people.csv": "Each person",
  "exits.csv": "Each exit",
  "passages.csv": "Each passage",
  "rooms.csv": "Each room",
  "timeline.csv": "Each time step",
};

export function DownloadDialog(): JSX.Element {
  const closing = useMemo(() => new AbortController(), []);
  useEffect(() => () => closing.abort(), []);
  const stem = fileStem(description.value?.scenario.name ?? "");
  const floors = description.value?.scenario.floors ?? [];
  const scenario = description.value?.scenario;
  const tables = {
    ...TABLES,
    ...(scenario?.areas.length && { "areas.csv": "Each area" }),
    ...(scenario && hasFire(scenario) && { "margins.csv": "Each margin" }),
  };
  const ofWholeRun =
    <T,>(make: () => Promise<T>) =>
    async () => {
      await untilComplete(closing.signal);
      return working("Writing the file", make);
    };
  return (
    <Dialog title="Download the results" onClose={closeDialog}>
      <h3>Of the whole run</h3>
      <div class="row wrap">
        <DownloadButton
          label="Summary (.json)"
          name={`${stem}-summary.json`}
          make={ofWholeRun(() => engine.summaryFile())}
        />
        <DownloadButton
          label={
            floors.length > 1
              ? "Trajectories of all floors (.txt)"
              : "Trajectories, for PedPy (.txt)"
          }
          name={`${stem}-trajectories.txt`}
          make={ofWholeRun(() => engine.trajectories())}
        />
        {floors.length === 1 && (
          <DownloadButton
            label="Walkable area, for PedPy (.wkt)"
            name={`${stem}-walkable-area.wkt`}
            make={() => engine.walkableArea(0)}
          />
        )}
        {Object.entries(tables).map(([name, label]) => (
          <DownloadButton
            key={name}
            label={`${label} (.csv)`}
            name={`${stem}-${name}`}
            make={ofWholeRun(() => engine.table(name))}
          />
        ))}
      </div>
      {floors.length > 1 && (
        <>
          <h3>Trajectories of one floor, for PedPy</h3>
          <div class="row wrap">
            {floors.map(({ name }, floor) => (
              <DownloadButton
                key={floor}
                label={`${name} (.txt)`}
                name={`${stem}-trajectories-floor-${floor}.txt`}
                make={ofWholeRun(() => engine.trajectories(floor))}
              />
            ))}
          </div>
          <h3>Walkable area of one floor, for PedPy</h3>
          <div class="row wrap">
            {floors.map(({ name }, floor) => (
              <DownloadButton
                key={floor}
                label={`${name} (.wkt)`}
                name={`${stem}-walkable-area-floor-${floor}.wkt`}
                make={() => engine.walkableArea(floor)}
              />
            ))}
          </div>
        </>
      )}
      <h3>Of the view as it is</h3>
      <div class="row wrap">
        <DownloadButton label="Picture (.png)" name={`${stem}-picture.png`} make={picture} />
        {videoType && (
          <DownloadButton label="Video" name={videoName(stem)} make={() => video(closing.signal)} />
        )}
      </div>
      <small>
        The video plays the run once, sped up to half a minute. Keep this tab in view until it is
        saved.
      </small>
    </Dialog>
  );
}
