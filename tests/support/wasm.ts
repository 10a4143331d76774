/** Writes a WebAssembly module that stands in for an importer with a fault. */

/** A section, a name or a function's body, which each start with their length. */
const sized = (...bytes: number[]) => [bytes.length, ...bytes];
const exported = (name: string, position: number) => [...sized(...Buffer.from(name)), 0, position];

const [UNREACHABLE, END] = [0x00, 0x0b];
const [TYPES, FUNCTIONS, EXPORTS, CODE] = [1, 3, 7, 10];

/** It starts, and traps when it is first asked for memory. */
export const TRAPPING_MODULE = Buffer.from([
  ...Buffer.from("\0asm\x01\0\0\0"),
  ...[TYPES, ...sized(1, 0x60, 0, 0)],
  ...[FUNCTIONS, ...sized(2, 0, 0)],
  ...[
    EXPORTS,
    ...sized(2, ...exported("__wbindgen_start", 0), ...exported("__wbindgen_malloc", 1)),
  ],
  ...[CODE, ...sized(2, ...sized(0, END), ...sized(0, UNREACHABLE, END))],
]);
