/** How the tests launch their browser. */

export const SOFTWARE_WEBGL = "--enable-unsafe-swiftshader";

export function chromiumWith(...args: string[]) {
  return { executablePath: process.env.CHROMIUM || undefined, args };
}
