// Does what the page does on a first visit, with an engine that marks the code that it reaches, and
// prints the marks. See scripts/packer/src/starter/trace.rs.

import { readFileSync } from "node:fs";
import process from "node:process";

import * as glue from "../../www/generated/muster_web_bg.js";

const [path, length] = [process.argv[2], Number(process.argv[3])];
const { instance } = await WebAssembly.instantiate(readFileSync(path), {
  "./muster_web_bg.js": glue,
});
const { marks, memory } = instance.exports;
glue.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

/** For calls that depend on the screen, the theme or the clock. They have a second set of marks. */
function varying(call) {
  marks.value += length;
  call();
  marks.value -= length;
}

const gl = new Proxy({}, { get: () => () => 4096 });
const [grey, ramp] = ["#808080", { stops: ["#000000", "#ffffff"], top: 1 }];
const surfaces =
  "background wall solid floor zone stair door lift area closed fault smoke highlight".split(" ");
const look = {
  palette: { ...Object.fromEntries(surfaces.map((name) => [name, grey])), exits: [grey] },
  highlighted: null,
  trails: false,
  selected: null,
  colouring: "exit",
  people_ramp: ramp,
  overlay: "none",
  overlay_ramp: ramp,
  exit: 0,
};
const camera = { matrix: [8.5, 0, 0, 8.5, 0, 0], size: [800, 600], density: 1 };

glue.Session.parameters();
const session = new glue.Session(() => {});
varying(() => session.attach({ getContext: () => gl }));
function frame(lag) {
  varying(() => session.draw(camera, look, true, lag));
  session.status();
  session.series();
}
frame(0);
const names = ["ship.toml", "ship.png"];
const files = names.map((name) => readFileSync(`examples/showcase/${name}`));
// Each time, the hash tables have other seeds.
for (let visit = 0; visit < 4; visit++) new glue.Session(() => {}).open(names, files, false);
session.open(names, files, false);
session.describe();
// A slow machine pauses between any two steps, and a fast one takes many at once.
for (let time = 0; time <= 40; time += time < 5 ? 0.02 : 0.2) {
  frame(time % 0.04);
  while (!session.seek(time, 4000)) session.status();
}
process.stdout.write(new Uint8Array(memory.buffer, marks.value, 2 * length));
