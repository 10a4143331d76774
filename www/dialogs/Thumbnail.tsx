import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";

import { exitColour, palette } from "../theme";

/** Twice the size that it is shown at. */
const [WIDTH, HEIGHT, MARGIN] = [440, 200, 16];

/** A bundled plan in the page's own colours. Its walls are black, its floor white, and its exits have no red. */
export function Thumbnail({ image }: { image: string }): JSX.Element {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    // Without its picture the card still opens the example, which then says what is wrong.
    if (canvas.current) paint(canvas.current, image).catch(() => undefined);
  }, [image, palette.value]);
  return <canvas ref={canvas} width={WIDTH} height={HEIGHT} aria-hidden />;
}

async function paint(canvas: HTMLCanvasElement, address: string): Promise<void> {
  const plan = await createImageBitmap(await (await fetch(address)).blob());
  const [whole, shown] = [
    new OffscreenCanvas(plan.width, plan.height).getContext("2d", { willReadFrequently: true }),
    canvas.getContext("2d"),
  ];
  if (!whole || !shown) return;
  whole.drawImage(plan, 0, 0);
  const picture = whole.getImageData(0, 0, plan.width, plan.height);
  const pixels = new Uint32Array(picture.data.buffer);
  const [floor, exit] = [packed(palette.value.floor), packed(exitColour(2))];
  pixels.forEach((pixel, at) => {
    pixels[at] = (pixel & 0xffffff) === 0 ? 0 : (pixel & 0xff) === 0 ? exit : floor;
  });
  whole.putImageData(picture, 0, 0);
  const scale = Math.min((WIDTH - 2 * MARGIN) / plan.width, (HEIGHT - 2 * MARGIN) / plan.height);
  const [width, height] = [plan.width * scale, plan.height * scale];
  shown.reset();
  // The shadow outlines the walls.
  Object.assign(shown, {
    imageSmoothingQuality: "high",
    shadowColor: palette.value.wall,
    shadowBlur: 2.5,
  });
  for (let coat = 0; coat < 3; coat++)
    shown.drawImage(whole.canvas, (WIDTH - width) / 2, (HEIGHT - height) / 2, width, height);
}

/** A `#rrggbb` as the bytes of an opaque pixel. */
function packed(colour: string): number {
  const channels = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(Uint8Array.of(...channels, 255).buffer)[0] ?? 0;
}
