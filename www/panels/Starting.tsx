/** Everyone's pre-movement time, whether or not the zones have their own. */

import { Undo2 } from "lucide-preact";
import type { JSX } from "preact";

import type { Description, Refusal } from "../generated/types";
import { fromField, inSeconds } from "../state/quantity";
import { report, set } from "../state/scenario";
import { hasPeople, sharedResponse } from "../state/starting";
import { hasUses, resetResponses } from "../state/uses";
import { Field, RESPONSE_FORMS } from "../widgets/Field";
import { TextField } from "../widgets/TextField";

export function Starting({ open }: { open: Description }): JSX.Element {
  const zones = open.scenario.spawns.filter(hasPeople);
  const own = zones.filter(({ response }) => response != null);
  if (own.length === 0)
    return (
      <>
        <Field name="people.response" />
        <Note open={open}>People stand still for this pre-movement time.</Note>
      </>
    );
  return (
    <>
      <TextField
        lead="Response time"
        help={RESPONSE_FORMS}
        unit="s"
        saved={sharedResponse(zones, open.scenario) ?? ""}
        blank="differs by zone"
        isNumber={false}
        save={setForAllZones}
      />
      {own.length < zones.length && <Field name="people.response" lead="Where none is set" />}
      <Note open={open}>
        Zones have their own pre-movement times. A response time typed here replaces them all.
      </Note>
      {hasUses.value && (
        <button class="link-button" onClick={() => void resetResponses().then(report)}>
          <Undo2 size={14} /> Take the times from the uses
        </button>
      )}
    </>
  );
}

async function setForAllZones(typed: string, insist: boolean): Promise<Refusal | null> {
  if (typed.trim() === "" && hasUses.value) return resetResponses();
  return set("spawns.*.response", fromField(inSeconds(typed), false) || "none", insist);
}

function Note({ open, children }: { open: Description; children: string }): JSX.Element {
  const hasOwnProfile = open.scenario.profiles.some(({ response }) => response != null);
  return (
    <p class="way-note">
      {open.is_movement_only
        ? "Everyone starts at once, which real people do not. Give their pre-movement time, such as 30 to 90, or 1 to 2 min."
        : children}
      {hasOwnProfile && " A profile that has its own keeps it."}
    </p>
  );
}
