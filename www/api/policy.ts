/** The content security policy, which allows no other origin and no inline code. */

import type { IncomingMessage, ServerResponse } from "node:http";

export const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** The page has the policy in a tag, but a worker goes by the headers of its own script. */
export function bindWorkers({ url = "" }: IncomingMessage, response: ServerResponse): void {
  if (/\.js($|\?)/.test(url)) response.setHeader("Content-Security-Policy", POLICY);
}
