/** The region as four numbers, for those who cannot drag. */

import type { JSX, TargetedSubmitEvent } from "preact";

import type { Box } from "../../engine/importWorker";

const SIDES = ["Left", "Bottom", "Right", "Top"];

interface Props {
  box: Box;
  chooseRegion: (region: Box) => void;
}

export function RegionFields({ box, chooseRegion }: Props): JSX.Element {
  const submit = (event: TargetedSubmitEvent<HTMLFormElement>) => {
    event.preventDefault();
    const typed = new FormData(event.currentTarget);
    chooseRegion(SIDES.map((side) => Number(typed.get(side))) as Box);
  };
  return (
    <form class="region-fields" aria-label="Region, in the file's units" onSubmit={submit}>
      {SIDES.map((side, at) => {
        const shown = Number(box[at]?.toFixed(2));
        return (
          <label key={side} class="input">
            <small>{side}</small>
            <input key={shown} name={side} type="number" step="any" defaultValue={shown} required />
          </label>
        );
      })}
      <button class="button">Set the region</button>
    </form>
  );
}
