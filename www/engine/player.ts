/** Moves through a run in step with the clock. The frame rate never changes a result. */

import type { Session } from "../generated/muster_web_bg.js";

/** The most time that one turn spends stepping, so that drawing and commands get theirs. */
const BUDGET_MS = 11;
/** The work between two looks at the clock. */
const PERSON_STEPS = 4000;
/** A longer pause between frames, as in a hidden tab, is not caught up on. */
const LONGEST_FRAME_MS = 500;
const MEASURING_MS = 600;
/** As fast as possible goes in strides of this many seconds, so that it shows a known run too. */
const STRIDE = 0.25;

/** Steps up to this long look smooth as they are, s. */
const SMOOTH_STEP = 0.015;

export class Player {
  playing = false;
  /** Simulated seconds a second. `Infinity` is as fast as possible. */
  speed = 1;
  /** The speed of the last moments, when it fell short of `speed`. */
  achieved: number | null = null;
  /** The time that is being hurried to, whatever `speed` is. */
  goal: number | null = null;
  /** The wall time spent taking the run further than it had been, s. */
  steppingSeconds = 0;

  private nextGoal: number | null = null;
  private due = 0;
  private lastTurn = 0;
  private measured = { since: 0, time: 0 };
  private readonly channel = new MessageChannel();
  private isTurnDue = false;
  /** Whether the last turn did not reach `due`. Stepping then goes on between frames. */
  private isBehind = false;

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {
    // Messages, unlike animation frames, keep coming at full rate and in a hidden tab.
    this.channel.port1.onmessage = () => {
      this.isTurnDue = false;
      if (this.goal !== null) {
        if (this.advance(this.goal)) this.arrive();
      } else if (this.playing && this.speed === Infinity) {
        const deadline = performance.now() + BUDGET_MS;
        const stride = () => this.advance(session.status().time + STRIDE) && this.playing;
        while (performance.now() < deadline && stride());
      } else if (this.isBehind) {
        this.isBehind = !this.advance(this.due);
      }
      this.hurry();
    };
  }

  /** Whether stepping goes on between frames, as fast as it can. */
  get isHurrying(): boolean {
    return this.goal !== null || this.isBehind || (this.playing && this.speed === Infinity);
  }

  play(): void {
    this.playing = true;
    if (this.goal === null) this.resume();
  }

  pause(): void {
    this.playing = false;
    this.resume();
  }

  /** Goes to a time as fast as possible, and plays on from there or not. It may go on to `then`. */
  jump(time: number, playing: boolean, then: number | null = null): void {
    this.nextGoal = then;
    this.goal = time;
    this.playing = playing;
    if (this.advance(time)) this.arrive();
    this.hurry();
  }

  setSpeed(speed: number): void {
    this.speed = speed;
    if (this.goal === null) this.resume();
  }

  /** How far the latest step is ahead of the clock, s. */
  lag(): number {
    const { time, time_step } = this.session.status();
    const isPaced = this.playing && this.goal === null && this.speed !== Infinity;
    return isPaced && time_step > SMOOTH_STEP
      ? Math.min(Math.max(time - this.due, 0), time_step)
      : 0;
  }

  /** Call once an animation frame. */
  tick(): void {
    if (!this.playing || this.goal !== null || this.speed === Infinity) return;
    const now = performance.now();
    // A machine that cannot keep up runs slower; it builds up no debt.
    if (this.isBehind) this.due = this.session.status().time;
    this.due += (this.speed * Math.min(now - this.lastTurn, LONGEST_FRAME_MS)) / 1000;
    this.lastTurn = now;
    this.isBehind = !this.advance(this.due);
    if (this.isBehind) this.hurry();
  }

  private arrive(): void {
    if (this.nextGoal === null) this.resume();
    else this.jump(this.nextGoal, false);
  }

  /** Sets the clock by the moment shown. */
  private resume(): void {
    const { time, end } = this.session.status();
    this.playing &&= end === null;
    this.goal = this.achieved = null;
    this.isBehind = false;
    this.due = time;
    this.lastTurn = performance.now();
    this.measured = { since: this.lastTurn, time };
    this.hurry();
  }

  private hurry(): void {
    this.onChange();
    if (this.isTurnDue || !this.isHurrying) return;
    this.isTurnDue = true;
    this.channel.port2.postMessage(null);
  }

  /** Returns whether the time, or the run's end, was reached within the budget. */
  private advance(until: number): boolean {
    const [started, { reached }] = [performance.now(), this.session.status()];
    let isThere = this.session.seek(until, PERSON_STEPS);
    while (!isThere && performance.now() < started + BUDGET_MS)
      isThere = this.session.seek(until, PERSON_STEPS);
    const { time, end } = this.session.status();
    if (time > reached) this.steppingSeconds += (performance.now() - started) / 1000;
    this.measure(time);
    if (end !== null) this.resume();
    return isThere;
  }

  private measure(time: number): void {
    const now = performance.now();
    if (now - this.measured.since < MEASURING_MS) return;
    const speed = ((time - this.measured.time) * 1000) / (now - this.measured.since);
    this.achieved =
      speed > 0 && (this.goal === Infinity || speed < 0.85 * this.speed) ? speed : null;
    this.measured = { since: now, time };
  }
}
