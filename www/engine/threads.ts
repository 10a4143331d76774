/** The waiting and locking of the threads that share the engine's memory. `crate/web/src/threads.rs` calls it. */

/** Each word of the board has a cache line of its own. */
const LINE = 16;
/** `OPEN` while threads may start on the shared work, plus `AT_WORK` for each that is at it. */
const STATE = 0;
/** How often work has been shared. */
const ROUND = LINE;
/** How many more threads are wanted for this round. */
const SEATS = 2 * LINE;
const SLEEPERS = 3 * LINE;
const FAILED = 4 * LINE;
const LOCKS = 5 * LINE;
const WORDS = 7 * LINE;
const [OPEN, AT_WORK] = [1, 2];

/** Waking takes longer than most waits, so a thread looks so many times before it sleeps. */
const SPINS = 40_000;
/** A thread that has been kept waiting looks again after this long, without being woken. */
const NAP_MS = 0.1;

/** The words through which the threads speak. */
export type Board = Int32Array<SharedArrayBuffer>;

export function newBoard(): Board {
  return new Int32Array(new SharedArrayBuffer(WORDS * Int32Array.BYTES_PER_ELEMENT));
}

/** Gives this thread's engine the functions that it imports. */
export function connect(board: Board): void {
  const checkOthers = () => {
    if (Atomics.load(board, FAILED)) throw new WebAssembly.RuntimeError("a thread has failed");
  };
  const waitForZero = (word: number) => {
    for (let spins = 0, value; (value = Atomics.load(board, word)) !== 0; spins++) {
      if (spins < SPINS) continue;
      checkOthers();
      Atomics.wait(board, word, value, NAP_MS);
    }
  };
  const musterThreads = {
    invite(others: number): void {
      Atomics.store(board, SEATS, others);
      Atomics.store(board, STATE, OPEN);
      Atomics.add(board, ROUND, 1);
      if (Atomics.load(board, SLEEPERS) > 0) Atomics.notify(board, ROUND, others);
    },
    gather(): void {
      Atomics.and(board, STATE, ~OPEN);
      waitForZero(STATE);
      checkOthers();
    },
    lock(which: number): void {
      const word = LOCKS + which * LINE;
      while (Atomics.compareExchange(board, word, 0, 1) !== 0) waitForZero(word);
    },
    unlock(which: number): void {
      Atomics.store(board, LOCKS + which * LINE, 0);
    },
  };
  Object.assign(globalThis, { musterThreads });
}

/** Takes part in each round that is still open when this thread gets to it. It returns only by throwing. */
export function serve(board: Board, takePart: () => void): never {
  for (let round = 0; ;) {
    round = nextRound(board, round);
    if (!enter(board)) continue;
    try {
      if (Atomics.sub(board, SEATS, 1) > 0) takePart();
    } catch (thrown) {
      Atomics.store(board, FAILED, 1);
      throw thrown;
    } finally {
      Atomics.sub(board, STATE, AT_WORK);
    }
  }
}

function nextRound(board: Board, last: number): number {
  for (let spins = 0; spins < SPINS && Atomics.load(board, ROUND) === last;) spins++;
  if (Atomics.load(board, ROUND) === last) {
    Atomics.add(board, SLEEPERS, 1);
    Atomics.wait(board, ROUND, last);
    Atomics.sub(board, SLEEPERS, 1);
  }
  return Atomics.load(board, ROUND);
}

function enter(board: Board): boolean {
  for (let state; (state = Atomics.load(board, STATE)) & OPEN;) {
    if (Atomics.compareExchange(board, STATE, state, state + AT_WORK) === state) return true;
  }
  return false;
}
