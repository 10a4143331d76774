// Finds the processor time that scripts take for one frame, on all of the page's threads, from
// Chromium's trace. Stepping is left out: it is the same in every view, and would hide the difference.

const TRACED_MS = 5000;
const SCRIPT = new Set(["FunctionCall", "RunMicrotasks", "FireAnimationFrame"]);

/** Runs in the engine's worker, which then steps on its own thread alone. */
export function markSteps() {
  const { console, MessagePort, navigator } = globalThis;
  Object.defineProperty(navigator, "hardwareConcurrency", { value: 1 });
  const [make, post] = [WebAssembly.instantiate, MessagePort.prototype.postMessage];
  WebAssembly.instantiate = async (...all) => {
    const { exports } = await make(...all);
    const session_seek = (...given) => {
      console.timeStamp("step starts");
      const result = exports.session_seek(...given);
      console.timeStamp("step ends");
      return result;
    };
    return { exports: { ...exports, session_seek } };
  };
  MessagePort.prototype.postMessage = function (...all) {
    if (all[0]?.frame) console.timeStamp("frame");
    post.apply(this, all);
  };
}

/** Runs in the page, where only the 3D view draws by WebGL. */
export function markDrawings() {
  const { prototype } = globalThis.WebGL2RenderingContext;
  const { clear } = prototype;
  prototype.clear = function (buffers) {
    globalThis.console.timeStamp("drawing");
    clear.call(this, buffers);
  };
}

/** In ms. */
export async function scriptTimeOfAFrame(browser, page) {
  await browser.startTracing(page, { categories: ["devtools.timeline", "v8.execute"] });
  await page.waitForTimeout(TRACED_MS);
  const { traceEvents } = JSON.parse(await browser.stopTracing());
  traceEvents.sort((a, b) => a.ts - b.ts || (b.dur ?? 0) - (a.dur ?? 0));
  const [tasks, latest] = [[], new Map()];
  for (const event of traceEvents) {
    const task = latest.get(event.tid);
    const isWithin = task && event.ts <= task.end;
    const mark = event.name === "TimeStamp" && isWithin && event.args.data.message;
    if (SCRIPT.has(event.name) && event.tdur !== undefined && !isWithin) {
      tasks.push({ end: event.ts + event.dur, time: event.tdur, marks: new Set() });
      latest.set(event.tid, tasks.at(-1));
    }
    if (mark) task.marks.add(mark);
    if (mark === "step starts") task.time += event.tts;
    if (mark === "step ends") task.time -= event.tts;
  }
  const marked = (mark) => tasks.filter(({ marks }) => marks.has(mark));
  const total = (some) => some.reduce((sum, { time }) => sum + time, 0) / 1000;
  // Without a graphics card the 3D view skips frames, which must not make it look cheap.
  const drawings = marked("drawing");
  const drawing = drawings.length > 0 ? total(drawings) / drawings.length : 0;
  return (total(tasks) - total(drawings)) / marked("frame").length + drawing;
}
