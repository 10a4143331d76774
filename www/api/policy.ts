/** The headers that the site is served with. */

import type { IncomingMessage, ServerResponse } from "node:http";

/** The content security policy, which allows no other origin and no inline code. */
export const POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "img-src 'self' blob:",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

/** A page with these headers may share memory among threads. They cost nothing, since it loads from no other origin. */
export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

/** The importers and the 3D view are large, so each is cached only when it is first used. */
export const READERS = ["cad", "ifc", "pdf", "simulators", "svg", "SceneView"];

/** The page has the policy in a tag, but a worker goes by the headers of its own script. */
export function addHeaders({ url = "" }: IncomingMessage, response: ServerResponse): void {
  Object.entries(ISOLATION).forEach(([name, value]) => response.setHeader(name, value));
  if (/\.js($|\?)/.test(url)) response.setHeader("Content-Security-Policy", POLICY);
}
