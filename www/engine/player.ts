/** Advances a run in step with the clock. The frame rate never changes a result. */

import type { Session } from "../generated/muster_web";

/** The most time that one turn spends stepping, so that drawing and commands get theirs. */
const BUDGET_MS = 11;
/** The work between two looks at the clock. */
const PERSON_STEPS = 4000;
/** A longer pause between frames, as in a hidden tab, is not caught up on. */
const LONGEST_FRAME_MS = 100;
const MEASURING_MS = 600;

export class Player {
  playing = false;
  /** Simulated seconds a second. `Infinity` is as fast as possible. */
  speed = 1;
  /** The speed of the last moments, when it fell short of `speed`. */
  achieved: number | null = null;
  /** Whether the run is being hurried to its end, whatever `speed` is. */
  finishing = false;

  private due = 0;
  private lastTurn = 0;
  private measured = { since: 0, time: 0 };
  private readonly channel = new MessageChannel();
  private hurrying = false;

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {
    // Messages, unlike animation frames, keep coming at full rate and in a hidden tab.
    this.channel.port1.onmessage = () => {
      this.hurrying = false;
      if (!this.isFlatOut()) return;
      this.advance(Infinity);
      this.hurry();
      onChange();
    };
  }

  play(finishing = false): void {
    const { time, end } = this.session.status();
    this.playing = end === null;
    this.finishing = finishing && this.playing;
    this.due = time;
    this.lastTurn = performance.now();
    this.measured = { since: this.lastTurn, time };
    this.achieved = null;
    this.hurry();
    this.onChange();
  }

  pause(): void {
    this.playing = this.finishing = false;
    this.achieved = null;
    this.onChange();
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    if (this.playing) this.play();
    this.onChange();
  }

  stepBy(seconds: number): void {
    const until = this.session.status().time + seconds;
    while (!this.session.advance(until, PERSON_STEPS));
    this.pause();
  }

  /** Call once an animation frame. */
  tick(): void {
    if (!this.playing || this.isFlatOut()) return;
    const now = performance.now();
    this.due += (this.speed * Math.min(now - this.lastTurn, LONGEST_FRAME_MS)) / 1000;
    this.lastTurn = now;
    // A machine that cannot keep up runs slower; it builds up no debt.
    if (!this.advance(this.due)) this.due = this.session.status().time;
  }

  private isFlatOut(): boolean {
    return this.playing && (this.finishing || this.speed === Infinity);
  }

  private hurry(): void {
    if (this.hurrying || !this.isFlatOut()) return;
    this.hurrying = true;
    this.channel.port2.postMessage(null);
  }

  /** Returns whether the time was reached within the budget. */
  private advance(until: number): boolean {
    const deadline = performance.now() + BUDGET_MS;
    let reached = false;
    while (!reached && performance.now() < deadline) {
      reached = this.session.advance(until, PERSON_STEPS);
    }
    const { time, end } = this.session.status();
    if (end === null) this.measure(time);
    else this.pause();
    return reached;
  }

  private measure(time: number): void {
    const now = performance.now();
    if (now - this.measured.since < MEASURING_MS) return;
    const speed = ((time - this.measured.time) * 1000) / (now - this.measured.since);
    this.achieved = this.finishing || speed < 0.85 * this.speed ? speed : null;
    this.measured = { since: now, time };
  }
}
