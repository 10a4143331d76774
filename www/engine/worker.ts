/** The engine's thread. It steps and draws, so that the page never waits for either. */

import { expose } from "comlink";

import { Session } from "../generated/muster_web_bg.js";
import type {
  Camera,
  Closable,
  Description,
  Edit,
  Appearance,
  Parameter,
  Person,
  Series,
  Status,
  Summary,
} from "../generated/types";
import type { Imported, SourceFile } from "./importWorker";
import { loadWhole, starterLoaded } from "./loading";
import { Player } from "./player";
import { inTurn, withRoutes } from "./routes";
import { buffersOf, type SceneFrame } from "./scene";

/** How often the charts get new points while a run plays. */
const SERIES_INTERVAL_MS = 200;
/** How often a run that is hurried to its end is drawn: most often, and least. */
const FINISHING_INTERVALS_MS = [120, 1000] as const;
/** Between those it goes by the crowd. Without a graphics card, drawing takes the cores that step. */
const FINISHING_MS_A_PERSON = 0.01;

/** An overlay is redrawn no more often than this, nor for over a fifth of the time. */
const OVERLAY_INTERVAL_MS = 50;
/** While stepping has more to do than it can, drawing takes at most this share of the time. */
const DRAWING_SHARE = 0.1;
const TRAJECTORY_FRAME_RATE = 10;

/** Files and links may hold a study, whose bundle is handed back unopened. */
export type Opened = Description | { study: Uint8Array; warnings: string[] };

/** A file with its path. A blob is read only if it is needed. */
export interface NamedContent {
  name: string;
  content: Uint8Array | Blob;
}

/** A `.muster` file for each step that can be undone or redone, the nearest first. */
export interface History {
  earlier: Uint8Array[];
  later: Uint8Array[];
}

/** What was last drawn. */
export interface Frame {
  status: Status;
  camera: Camera | null;
  playing: boolean;
  achievedSpeed: number | null;
  person: Person | null;
  /** The top of the overlay's scale. */
  overlayTop: number | null;
  /** Absent where the last one still stands. */
  series?: Series;
  /** Present once the run has ended. */
  summary: Summary | null;
  /** Present while the 3D view is on. */
  scene: SceneFrame | null;
}

export type EngineEvent =
  { frame: Frame } | { progress: number } | { fault: string } | { pictureLost: true };

/** A result that may have to wait for routes. */
type Later<Result> = Result | Promise<Result>;

function apart(files: NamedContent[]): [names: string[], contents: (Uint8Array | Blob)[]] {
  return [files.map((file) => file.name), files.map((file) => file.content)];
}

export class Engine {
  private readonly session: Session;
  private readonly player: Player;
  private view: { camera: Camera; appearance: Appearance } | null = null;
  private hasScene = false;
  private isPlanShown = true;
  private frameIsDue = false;
  private nextPreview = 0;
  private lastSeries = 0;
  private nextOverlay = 0;
  private nextFrame = 0;
  /** Whether the run is paused only until an event has been added. */
  private resumes = false;
  private playsByItself = true;

  constructor(private readonly events: MessagePort) {
    this.session = new Session((progress) => this.emit({ progress }));
    this.player = new Player(this.session, () => this.requestFrame());
    // What fails outside a call, in a frame or while hurrying, has no caller to tell.
    addEventListener("error", (event) => {
      event.preventDefault();
      this.emit({ fault: event.message });
    });
  }

  /** Until this has been done, anything but the first example has to wait for it. */
  loadWhole = loadWhole;

  parameters(): Parameter[] {
    return Session.parameters();
  }

  /** Whether a scenario starts to run when it is opened. */
  setAutoplay(wanted: boolean): void {
    this.playsByItself = wanted;
  }

  attach(canvas: OffscreenCanvas): void {
    for (const loss of ["webglcontextlost", "contextlost"])
      canvas.addEventListener(loss, () => this.emit({ pictureLost: true }));
    this.session.attach(canvas);
    this.requestFrame();
  }

  /** Starts the 3D view afresh, for textures of up to so many pixels a side, or ends it. */
  setScene(longestSide: number | null): void {
    this.session.set_scene(longestSide);
    this.hasScene = longestSide !== null;
    this.nextPreview = this.nextFrame = 0;
    this.requestFrame();
  }

  show(camera: Camera, appearance: Appearance, isPlanShown: boolean): void {
    this.view = { camera, appearance };
    this.isPlanShown = isPlanShown;
    this.nextPreview = this.nextFrame = 0;
    this.requestFrame();
  }

  open(files: NamedContent[], insist: boolean, history?: History): Later<Opened> {
    return this.opening(
      () => this.session.open(...apart(files), insist),
      () => {
        if (history) this.session.restore_history(history.earlier, history.later);
        // A picture without a scenario waits, so that the user sees what was guessed before it runs.
        const description = this.session.describe();
        // A stored guess stands beside the result, and must not keep a saved run from playing.
        if (description.scale_is_guessed && description.guesses.length === 0)
          this.session.set_editing(true);
      },
    );
  }

  /** The files to import, if that is how these open. */
  sources(files: NamedContent[]): SourceFile[] | null {
    return Session.sources(...apart(files));
  }

  /** Without `revise`, the likeness to the open plan decides. */
  openImported(imported: Imported, revise?: boolean): { opened: Description; isRevision: boolean } {
    const { files, warnings, metres_per_pixel } = imported;
    const isRevision = this.session.open_imported(...apart(files), warnings, revise);
    if (metres_per_pixel) this.session.set("metres_per_pixel", String(metres_per_pixel), true);
    return { opened: this.startAfresh(false), isRevision };
  }

  /** Tries it on a copy, so that the open plan stays whatever the answer. */
  isRevisedBy({ files }: Imported): boolean {
    const copy = new Session(() => undefined);
    try {
      copy.open(["work.muster"], [this.session.bundle()], true);
      return copy.open_imported(...apart(files), []);
    } finally {
      copy.free();
    }
  }

  openLink(link: string): Later<Opened> {
    return this.opening(() => this.session.open_link(link));
  }

  openBlank(width: number, height: number): Description {
    this.session.open_blank(width, height);
    return this.startAfresh(false);
  }

  set(key: string, value: string, insist: boolean): Later<Description> {
    return this.routed([() => this.session.set(key, value, insist)], this.aboutToChange());
  }

  edit(floor: number, edit: Edit): Description {
    return this.change(() => this.session.edit(floor, edit));
  }

  addFloor(name: string, bytes: Uint8Array): Description {
    if (Session.sources([name], [bytes]))
      throw new Error(
        "A file that has to be imported cannot be added as one floor. Drop the files of all floors on the page together.",
      );
    return this.change(() => this.session.add_floor(name, bytes));
  }

  /** Whether files are the results of FDS, which go on the open plan. */
  areOfAFire(files: NamedContent[]): boolean {
    return Session.are_of_a_fire(...apart(files));
  }

  addFire(files: NamedContent[]): Description {
    return this.change(() => this.session.add_fire(...apart(files)));
  }

  /** Moves FDS's run to where its obstacles lie best on the walls. */
  lineUpFire(): Later<Description> {
    const origin = this.session.best_fire_origin();
    if (!origin) throw new Error("FDS's run has no plane above any floor. Check its ground level.");
    return this.set("fire.origin", `[${origin.join(", ")}]`, true);
  }

  closableAt(x: number, y: number): Closable | null {
    return this.session.closable_at(x, y);
  }

  /** Pauses, so that the time that it gives for an event is still to come when the event is added. */
  pauseForEvent(): number {
    const { time } = this.session.status();
    this.resumes = this.player.playing;
    this.player.pause();
    return time === 0 ? 0 : Math.floor(time * 10 + 1.001) / 10;
  }

  undo(): Description {
    return this.change(() => this.session.undo());
  }

  redo(): Description {
    return this.change(() => this.session.redo());
  }

  setEditing(editing: boolean): Later<Description> {
    return this.routed([() => this.session.set_editing(editing)], () => this.startAfresh(false));
  }

  link(page: string): string {
    return this.session.link(page);
  }

  longLink(): number {
    return Session.long_link();
  }

  bundle(): Uint8Array {
    return this.session.bundle();
  }

  /** All that a later visit needs to go on from here. */
  work(): { bundle: Uint8Array; history: History } {
    const history = { earlier: this.session.history(true), later: this.session.history(false) };
    return { bundle: this.session.bundle(), history };
  }

  planImage(): Uint8Array {
    return this.session.plan_image();
  }

  plainPlan(floor: number): Uint8Array {
    return this.session.plain_plan(floor);
  }

  /** Where a person has been: x and y in turn. */
  pathOf(id: number): Float32Array {
    return this.session.path_of(id);
  }

  scenarioFile(stem: string): string {
    return this.session.scenario_file(stem);
  }

  summaryFile(): string {
    const summary = { ...this.session.summary(), stepping_seconds: this.player.steppingSeconds };
    return `${JSON.stringify(summary, null, 2)}\n`;
  }

  crowdedPlaces(): Float32Array {
    return this.session.crowded_places();
  }

  table(name: string): Uint8Array {
    return this.session.table(name) ?? new Uint8Array();
  }

  /** As well-known text. */
  walkableArea(floor: number): string {
    return this.session.walkable_area(floor);
  }

  /** Of one floor, or of all. */
  async trajectories(floor?: number): Promise<Blob> {
    const run = this.session.rerun(TRAJECTORY_FRAME_RATE, floor);
    const { reached } = this.session.status();
    const parts: Blob[] = [];
    for (let hasEnded = false; !hasEnded;) {
      hasEnded = run.advance(200_000);
      // The browser may keep a blob on disk, so a long run need not fit in memory.
      parts.push(new Blob([run.take_text() as BlobPart]));
      this.emit({ progress: run.time() / reached });
      await new Promise((resolve) => setTimeout(resolve));
    }
    run.free();
    return new Blob(parts);
  }

  personAt(x: number, y: number, reach: number): number | undefined {
    return this.session.person_at(x, y, reach);
  }

  play(): void {
    if (this.session.status().end === null) this.player.play();
    else this.player.jump(0, true);
  }

  pause(): void {
    this.player.pause();
  }

  finish(): void {
    this.player.jump(Infinity, true);
  }

  step(seconds: number): void {
    const { time, time_step } = this.session.status();
    this.seek(time + Math.sign(seconds) * Math.max(Math.abs(seconds), time_step));
  }

  seek(time: number, after = 0): void {
    if (after > time) this.player.jump(after, false, time);
    else this.player.jump(Math.max(time, 0), false);
  }

  restart(): void {
    this.lastSeries = 0;
    this.player.jump(0, this.player.playing);
  }

  setSpeed(speed: number): void {
    this.player.setSpeed(speed);
  }

  private routed<Called, Result>(
    calls: [call: () => Called, again?: () => Called],
    then: (called: Called) => Result,
  ): Later<Result> {
    return withRoutes(this.session, calls, then, (progress) => this.emit({ progress }));
  }

  /** `open` gives the bundle of a study, if that is what it finds. `settle` follows it for a scenario. */
  private opening(open: () => Uint8Array | undefined, settle?: () => void): Later<Opened> {
    const resume = () => {
      this.session.resume_opening();
      return undefined;
    };
    return this.routed([open, resume], (study) => {
      if (study) return { study, warnings: this.session.take_study_warnings() };
      settle?.();
      return this.startAfresh(this.playsByItself);
    });
  }

  private change(apply: () => void): Description {
    const goOn = this.aboutToChange();
    apply();
    return goOn();
  }

  /** Returns the function that goes on with the run after the change. */
  private aboutToChange(): () => Description {
    const { time, end } = this.session.status();
    const wasPlaying = this.player.playing || this.resumes;
    this.resumes = false;
    return () => {
      const description = this.session.describe();
      // Someone who was watching a run, or has seen its end, wants to see the changed one.
      if (description.reach === "run")
        return this.startAfresh(wasPlaying || end !== null, description);
      this.lastSeries = 0;
      this.player.jump(time, wasPlaying);
      return description;
    };
  }

  private startAfresh(playing: boolean, description = this.session.describe()): Description {
    this.lastSeries = this.player.steppingSeconds = 0;
    this.player.jump(0, playing && description.blocking_error === null && !description.editing);
    return description;
  }

  private requestFrame(): void {
    if (this.frameIsDue) return;
    this.frameIsDue = true;
    requestAnimationFrame((now) => {
      this.frameIsDue = false;
      this.player.tick();
      const isEarly = this.player.goal === Infinity && now < this.nextPreview;
      if (!isEarly && !(this.player.isHurrying && now < this.nextFrame)) this.draw(now);
      if (this.player.playing || this.player.isHurrying) this.requestFrame();
    });
  }

  private draw(now: number): void {
    const { session, player, view } = this;
    const refresh = !player.playing || now > this.nextOverlay;
    const started = performance.now();
    const lag = player.lag();
    const scene =
      view && this.hasScene
        ? (session.scene(view.appearance, refresh, lag) as SceneFrame | null)
        : null;
    const overlayTop =
      view && this.isPlanShown
        ? session.draw(view.camera, view.appearance, refresh, lag)
        : scene?.overlay_top;
    if (refresh)
      this.nextOverlay = now + Math.max(OVERLAY_INTERVAL_MS, 5 * (performance.now() - started));
    const selected = view?.appearance.selected ?? null;
    const [status, [least, most]] = [session.status(), FINISHING_INTERVALS_MS];
    this.nextPreview = now + Math.min(Math.max(status.inside * FINISHING_MS_A_PERSON, least), most);
    const frame: Frame = {
      status,
      camera: view?.camera ?? null,
      playing: player.playing,
      achievedSpeed: player.achieved,
      overlayTop: overlayTop ?? null,
      person: selected === null ? null : session.person(selected),
      summary: status.end === null ? null : session.summary(),
      scene,
    };
    if (!player.playing || now - this.lastSeries > SERIES_INTERVAL_MS) {
      frame.series = session.series();
      this.lastSeries = now;
    }
    this.emit({ frame }, scene ? buffersOf(scene) : []);
    this.nextFrame = started + (performance.now() - started) / DRAWING_SHARE;
  }

  private emit(event: EngineEvent, handedOver: Transferable[] = []): void {
    this.events.postMessage(event, handedOver);
  }
}

/** Calls go to the engine through `commands`, and it reports through `events`. */
async function connect(commands: MessagePort, events: MessagePort): Promise<void> {
  await starterLoaded;
  const engine = new Engine(events);
  const method =
    (_: object, name: string) =>
    (...parameters: unknown[]) =>
      inTurn((): unknown =>
        Reflect.apply(Reflect.get(engine, name) as () => unknown, engine, parameters),
      );
  expose(new Proxy({}, { get: method }), commands);
}

export type Connect = typeof connect;
expose(connect);
