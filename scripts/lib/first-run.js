// Does what the page does on a first visit, with an engine whose functions report their numbers,
// and prints those. See scripts/xtask/src/starter.rs.

import { readFileSync } from "node:fs";
import process from "node:process";

import * as glue from "../../www/generated/muster_web_bg.js";

const called = new Set();
const { instance } = await WebAssembly.instantiate(readFileSync(process.argv[2]), {
  "./muster_web_bg.js": glue,
  trace: { called: (number) => called.add(number) },
});
glue.__wbg_set_wasm(instance.exports);
instance.exports.__wbindgen_start();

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
session.attach({ getContext: () => gl });
const frame = () => [session.draw(camera, look, true, 0), session.status(), session.series()];
frame();
const names = ["ship.toml", "ship.png"];
session.open(
  names,
  names.map((name) => readFileSync(`examples/showcase/${name}`)),
  false,
);
session.describe();
for (let time = 0; time <= 20; time += 0.5) {
  frame();
  while (!session.seek(time, 4000));
}
process.stdout.write([...called].join(" "));
