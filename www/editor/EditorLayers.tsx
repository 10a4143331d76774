/** What the editor lays over the stage. */

import type { JSX } from "preact";

import type { Description } from "../generated/types";
import { OpeningLayer } from "./OpeningLayer";
import { ScalePrompt } from "./ScalePrompt";
import { SketchLayer } from "./SketchLayer";
import { Toolbar } from "./Toolbar";

export function EditorLayers({ open }: { open: Description }): JSX.Element {
  return (
    <>
      <OpeningLayer />
      <SketchLayer />
      <ScalePrompt />
      <Toolbar open={open} />
    </>
  );
}
