/** The engine's thread. It steps and draws, so that the page never waits for either. */

import { expose } from "comlink";

import init, { Session } from "../generated/muster_web";
import type {
  Camera,
  Description,
  Edit,
  Look,
  Parameter,
  Series,
  Status,
  Summary,
} from "../generated/types";
import { Player } from "./player";

/** How often the charts get new points while a run plays. */
const SERIES_INTERVAL_MS = 200;
/** How often a run that is hurried to its end is drawn. */
const FINISHING_INTERVAL_MS = 120;

export interface NamedBytes {
  name: string;
  bytes: Uint8Array;
}

/** What was last drawn. */
export interface Frame {
  status: Status;
  camera: Camera | null;
  playing: boolean;
  achievedSpeed: number | null;
  /** Absent where the last one still stands. */
  series?: Series;
  /** Present once the run has ended. */
  summary: Summary | null;
}

export type EngineEvent = { frame: Frame } | { progress: number } | { fault: string };

export class Engine {
  private readonly session: Session;
  private readonly player: Player;
  private view: { camera: Camera; look: Look } | null = null;
  private frameIsDue = false;
  private lastDrawn = 0;
  private lastSeries = 0;

  constructor(private readonly events: MessagePort) {
    this.session = new Session((progress) => this.emit({ progress }));
    this.player = new Player(this.session, () => this.requestFrame());
  }

  parameters(): Parameter[] {
    return Session.parameters();
  }

  attach(canvas: OffscreenCanvas): void {
    this.session.attach(canvas);
    this.requestFrame();
  }

  show(camera: Camera, look: Look): void {
    this.view = { camera, look };
    this.lastDrawn = 0;
    this.requestFrame();
  }

  open(files: NamedBytes[], insist: boolean): Description {
    const [names, contents] = [files.map((file) => file.name), files.map((file) => file.bytes)];
    this.session.open(names, contents, insist);
    // A picture without a scenario waits, so that the user sees what was guessed before it runs.
    const description = this.session.describe();
    if (description.scale_is_guessed) this.session.set_editing(true);
    return this.startAfresh(true);
  }

  openLink(link: string): Description {
    this.session.open_link(link);
    return this.startAfresh(true);
  }

  openBlank(width: number, height: number): Description {
    this.session.open_blank(width, height);
    return this.startAfresh(false);
  }

  set(key: string, value: string, insist: boolean): Description {
    return this.change(() => this.session.set(key, value, insist));
  }

  edit(edit: Edit): Description {
    return this.change(() => this.session.edit(edit));
  }

  travel(back: boolean): Description {
    return this.change(() => this.session.travel(back));
  }

  setEditing(editing: boolean): Description {
    this.session.set_editing(editing);
    return this.startAfresh(false);
  }

  link(page: string): { link: string; isLong: boolean } {
    const link = this.session.link(page);
    return { link, isLong: link.length > Session.long_link() };
  }

  bundle(): Uint8Array {
    return this.session.bundle();
  }

  planImage(): Uint8Array {
    return this.session.plan_image();
  }

  scenarioFile(image: string): string {
    return this.session.scenario_file(image);
  }

  play(): void {
    if (this.session.status().end !== null) this.session.restart();
    this.player.play();
  }

  pause(): void {
    this.player.pause();
  }

  finish(): void {
    this.player.play(true);
  }

  step(seconds: number): void {
    this.player.stepBy(seconds);
  }

  restart(): void {
    const wasPlaying = this.player.playing;
    this.session.restart();
    this.resume(wasPlaying);
  }

  setSpeed(speed: number): void {
    this.player.setSpeed(speed);
  }

  /** Someone who was watching a run, or has seen its end, wants to see the changed one. */
  private change(apply: () => void): Description {
    const wasWatching = this.player.playing || this.session.status().end !== null;
    apply();
    return this.startAfresh(wasWatching);
  }

  private startAfresh(playing: boolean): Description {
    const description = this.session.describe();
    this.resume(playing && description.obstacle === null && !description.editing);
    return description;
  }

  private resume(playing: boolean): void {
    this.lastSeries = 0;
    if (playing) this.player.play();
    else this.player.pause();
  }

  private requestFrame(): void {
    if (this.frameIsDue) return;
    this.frameIsDue = true;
    requestAnimationFrame((now) => {
      this.frameIsDue = false;
      try {
        this.player.tick();
        if (!this.player.finishing || now - this.lastDrawn > FINISHING_INTERVAL_MS) this.draw(now);
        if (this.player.playing) this.requestFrame();
      } catch (fault) {
        this.player.playing = false;
        this.emit({ fault: String(fault) });
      }
    });
  }

  private draw(now: number): void {
    const { session, player, view } = this;
    if (view) session.draw(view.camera, view.look);
    this.lastDrawn = now;
    const status = session.status();
    const frame: Frame = {
      status,
      camera: view?.camera ?? null,
      playing: player.playing,
      achievedSpeed: player.achieved,
      summary: status.end === null ? null : session.summary(),
    };
    if (!player.playing || now - this.lastSeries > SERIES_INTERVAL_MS) {
      frame.series = session.series();
      this.lastSeries = now;
    }
    this.emit({ frame });
  }

  private emit(event: EngineEvent): void {
    this.events.postMessage(event);
  }
}

const loaded = init();

/** Calls go to the engine through `commands`, and it reports through `events`. */
async function connect(commands: MessagePort, events: MessagePort): Promise<void> {
  await loaded;
  expose(new Engine(events), commands);
}

export type Connect = typeof connect;
expose(connect);
