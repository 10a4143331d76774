/** What was understood of a drawing or an imported file, row by row, for the user to confirm. */

import { Check, DoorOpen, Ruler } from "lucide-preact";
import type { ComponentChildren, JSX } from "preact";

import { counted } from "../format";
import type { Description, Guess, OpeningKind, OpeningView } from "../generated/types";
import { UseOfAll } from "../panels/Zones";
import { pick } from "../state/editor/picking";
import { widthOf } from "../state/editor/shapes";
import { tool } from "../state/editor/tools";
import { doubtOf, GUESS_NAMES, guesses } from "../state/guesses";
import { edit } from "../state/scenario";
import { sides, withUnit } from "../state/units";
import { isOccupied } from "../state/uses";
import { chosenFloor } from "../state/view/floors";
import { litGuess } from "../state/view/spotlight";
import { exitColour } from "../theme";
import { HelpLink } from "../widgets/HelpLink";
import { pointing } from "../widgets/pointing";
import { ExitRequest } from "./ExitRequest";
import { LayersRow } from "./LayersRow";

const MOST_EXITS_LISTED = 6;

export function Review({ open }: { open: Description }): JSX.Element {
  const ofKind = (...kinds: OpeningKind[]) =>
    open.openings.filter(({ kind }) => kinds.includes(kind));
  const [doorways, windows] = [ofKind("doorway", "shut"), ofKind("window")];
  const doubts = open.guesses.filter(({ key }) => key === "outside" || key === "sealed-rooms");
  const sourceDoubts = open.guesses.filter(({ key }) => key === "source");
  const origin = open.scenario.source ? "file" : "drawing";
  return (
    <section class="review" aria-label="Review">
      <p>
        {open.guesses.length > 0
          ? `This was read from the ${origin}. Click the plan to correct it${open.blocking_error ? "" : ", or run it as it is"}.`
          : `All that was read from the ${origin} is confirmed.`}
        <HelpLink topic={open.scenario.source ? "importing" : "review"} />
      </p>
      <ul>
        {open.exits.length === 0 && <ExitRequest />}
        {sourceDoubts.length > 0 && (
          <Row guess="source">
            {sourceDoubts.map(({ warning }) => (
              <p key={warning}>{doubtOf(warning)}</p>
            ))}
          </Row>
        )}
        <LayersRow open={open} />
        <Row guess="scale" found={`picture ${sides(open.floor_size)}`}>
          <p>
            That includes any margin round the building.{" "}
            {open.scale_is_guessed && "The size is a guess. "}
            <button class="link-button" onClick={() => (tool.value = "measure")}>
              <Ruler size={14} /> Measure a length
            </button>
          </p>
        </Row>
        {open.exits.length > 0 && (
          <Row guess="exits" found={counted(open.exits.length, "exit")}>
            <p>A door to a balcony, a yard or a stair is no exit.</p>
            <Exits exits={ofKind("exit").sort((a, b) => (a.position ?? 0) - (b.position ?? 0))} />
          </Row>
        )}
        <Row
          guess="walls"
          found={`${counted(doorways.length, "doorway")}, ${counted(windows.length, "window")}`}
        >
          <p>
            Windows are shut, and furniture is no obstacle.{" "}
            <button class="link-button" onClick={() => (tool.value = "doorway")}>
              <DoorOpen size={14} /> Add a missing doorway
            </button>
          </p>
        </Row>
        <Uses open={open} />
        {doubts.map(({ key, warning }) => (
          <Row key={key} guess={key}>
            <p>{doubtOf(warning)}</p>
          </Row>
        ))}
      </ul>
    </section>
  );
}

interface RowProps {
  guess: Guess;
  found?: string;
  children: ComponentChildren;
}

function Row({ guess, found, children }: RowProps): JSX.Element {
  const stands = guesses.value.some(({ key }) => key === guess);
  const confirm = () => {
    litGuess.value = null;
    if (stands) void edit(0, { kind: "confirm", guesses: [guess] });
  };
  const name = GUESS_NAMES[guess];
  return (
    <li class={stands ? "" : "done"} {...pointing(litGuess, guess)}>
      <div class="row">
        <h3>
          {name} <small>{found}</small>
        </h3>
        {/* It is never disabled, which would drop the focus. */}
        <button
          class="button"
          aria-label={stands ? `Confirm ${name.toLowerCase()}` : `${name} confirmed`}
          aria-disabled={!stands}
          onClick={confirm}
        >
          {stands ? "Confirm" : <Check size={16} />}
        </button>
      </div>
      {children}
    </li>
  );
}

function Exits({ exits }: { exits: OpeningView[] }): JSX.Element {
  const select = (exit: OpeningView) => {
    [tool.value, chosenFloor.value] = ["select", exit.floor];
    pick(exit);
  };
  return (
    <div class="chips">
      {exits.slice(0, MOST_EXITS_LISTED).map((exit, at) => (
        <button key={at} onClick={() => select(exit)}>
          <i class="swatch" style={{ background: exitColour(exit.position ?? 0) }} />
          <span class="name">{exit.name}</span>
          <small>{withUnit(Number(widthOf(exit.shape).toPrecision(2)), "m")}</small>
        </button>
      ))}
      {exits.length > MOST_EXITS_LISTED && (
        <small>and {exits.length - MOST_EXITS_LISTED} more</small>
      )}
    </div>
  );
}

function Uses({ open }: { open: Description }): JSX.Element {
  const occupied = open.scenario.spawns.filter(isOccupied);
  const people = counted(open.head_count, "person", "people");
  return (
    <Row guess="uses" found={`${people} in ${counted(occupied.length, "room")}`}>
      {occupied.length > 0 ? (
        <UseOfAll scenario={open.scenario} />
      ) : (
        <p>Click a room to give it a use.</p>
      )}
    </Row>
  );
}
