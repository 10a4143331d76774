/** The pictures of the engine's sheet: the plan's colours on the floors, and the smoke over them. */

import {
  DataTexture,
  Group,
  LinearFilter,
  LinearMipmapLinearFilter,
  RedFormat,
  RGBAFormat,
  type ShaderMaterial,
  Vector3,
} from "three";

import type { Model, PlanImage, Smoke } from "../engine/scene";
import { SLAB } from "./building";
import { boundsOf } from "./extent";
import { material, type Shared, tint } from "./materials";
import { empty, laid, Solids } from "./solids";

const SMOKE_LAYERS = 10;
/** Smoke fills at least this share of a storey, however low the walls are cut. */
const LOWEST_SMOKE = 0.7;

class Sheet {
  readonly image = { value: new DataTexture() };
  readonly place = { value: new Vector3() };

  /** The pixels to write to. They are kept if the size is the same. */
  pixels([width, height]: [number, number], channels: 1 | 4): Uint8Array {
    const old = this.image.value;
    if (!old.image.data || old.image.width !== width || old.image.height !== height) {
      old.dispose();
      const data = new Uint8Array(width * height * channels);
      const texture = new DataTexture(data, width, height, channels === 1 ? RedFormat : RGBAFormat);
      texture.magFilter = texture.minFilter = LinearFilter;
      if (channels === 4)
        Object.assign(texture, {
          generateMipmaps: true,
          minFilter: LinearMipmapLinearFilter,
          anisotropy: 4,
        });
      this.image.value = texture;
    }
    this.image.value.needsUpdate = true;
    return this.image.value.image.data as Uint8Array;
  }
}

export class FloorColours {
  readonly material: ShaderMaterial;
  private readonly sheet = new Sheet();

  constructor(shared: Shared) {
    this.material = material("floor", shared, { image: this.sheet.image, place: this.sheet.place });
  }

  take({ size, origin, pixel, patches }: PlanImage): void {
    const all = this.sheet.pixels(size, 4);
    for (const { first_row, pixels } of patches) all.set(pixels, 4 * first_row * size[0]);
    this.sheet.place.value.set(...origin, pixel);
  }
}

/** The engine knows smoke at head height only, so all layers of a floor show the same. */
export class SmokeLayers extends Group {
  private readonly sheet = new Sheet();
  private readonly colour = { value: new Vector3() };
  private readonly wallShare = { value: 1 };
  private readonly material: ShaderMaterial;

  constructor(shared: Shared) {
    super();
    const { sheet, colour, wallShare } = this;
    const own = { image: sheet.image, place: sheet.place, smokeColour: colour, wallShare };
    this.material = material("smoke", shared, { ...own, layers: { value: SMOKE_LAYERS } }, true);
  }

  build({ storeys, fabrics, unit }: Model, colour: string): void {
    const [layers, own] = [new Solids(), tint(colour)];
    storeys.forEach((storey, floor) => {
      const corners = fabrics[floor]?.slab.flatMap(([outer = []]) => outer) ?? [];
      if (corners.length === 0) return;
      const [left, bottom, right, top] = boundsOf(corners);
      const box: [number, number][] = [
        [left, bottom],
        [right, bottom],
        [right, top],
        [left, top],
      ];
      for (let layer = 0.5; layer < SMOKE_LAYERS; layer++)
        layers.face(
          laid([box], storey, 0, ((storey.height - SLAB * unit) * layer) / SMOKE_LAYERS),
          own,
        );
    });
    this.colour.value.fromArray(own);
    empty(this);
    this.add(layers.mesh(this.material));
  }

  take({ size, pixel, veils }: Smoke): void {
    this.sheet.pixels(size, 1).set(veils);
    this.sheet.place.value.z = pixel;
  }

  reach(wallShare: number): void {
    this.wallShare.value = Math.max(wallShare, LOWEST_SMOKE);
  }
}
