/** Paints an overview, and finds the layer at a point of it. */

import type { Overview } from "../../engine/importWorker";

export interface Pen {
  /** `#rrggbb` */
  colour: string;
  /** From 0 to 255. */
  opacity: number;
  /** In pixels. */
  width: number;
}

export function heightOf({ pixels, width }: Overview): number {
  return pixels.length / width;
}

/** `pens` has one for each layer. Wider lines lie over narrower ones. */
export function paint(canvas: HTMLCanvasElement, overview: Overview, pens: Pen[]): void {
  const [{ pixels, width }, height] = [overview, heightOf(overview)];
  // A browser that shrinks the picture itself drops thin lines.
  const scale = Math.min((canvas.clientWidth * devicePixelRatio) / width, 1) || 1;
  const image = new ImageData(Math.ceil(width * scale), Math.ceil(height * scale));
  const words = new Uint32Array(image.data.buffer);
  const inks = pens.map(({ colour, opacity }) => {
    const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
    return new Uint32Array(Uint8Array.of(...channels, opacity).buffer)[0] ?? 0;
  });
  for (const penWidth of [...new Set(pens.map((pen) => pen.width))].sort()) {
    const side = Math.max(Math.floor(penWidth * scale), 1);
    const lead = (side - 1) >> 1;
    for (let at = 0; at < pixels.length; at += 1) {
      const layer = (pixels[at] ?? 0) - 1;
      if (layer < 0 || pens[layer]?.width !== penWidth) continue;
      const left = Math.floor((at % width) * scale) - lead;
      const top = Math.floor(Math.floor(at / width) * scale) - lead;
      for (let row = Math.max(top, 0); row < top + side; row += 1) {
        const start = row * image.width;
        words.fill(
          inks[layer] ?? 0,
          start + Math.max(left, 0),
          start + Math.min(left + side, image.width),
        );
      }
    }
  }
  [canvas.width, canvas.height] = [image.width, image.height];
  canvas.getContext("2d")?.putImageData(image, 0, 0);
}

/** The position of the layer with the nearest line within `reach`. All lengths are in pixels. */
export function layerNear(overview: Overview, x: number, y: number, reach: number): number | null {
  const [{ pixels, width }, height] = [overview, heightOf(overview)];
  const range = (middle: number, size: number) =>
    [Math.max(Math.floor(middle - reach), 0), Math.min(middle + reach, size)] as const;
  const [[left, right], [top, bottom]] = [range(x, width), range(y, height)];
  let [nearest, least] = [null as number | null, reach];
  for (let row = top; row < bottom; row += 1) {
    for (let column = left; column < right; column += 1) {
      const number = pixels[row * width + column];
      const distance = Math.hypot(column + 0.5 - x, row + 0.5 - y);
      if (number && distance < least) [nearest, least] = [number - 1, distance];
    }
  }
  return nearest;
}
