/** All that the 3D view shows, and where a spot of the building is once it is heeled and pulled apart. */

import { Group, MathUtils, Matrix4, Scene, Vector3, Vector4 } from "three";

import type { Closed, Model, SceneFrame, Spot } from "../engine/scene";
import { roundDown } from "../format";
import type { Danger, Palette } from "../generated/types";
import { Building, SLAB } from "./building";
import { Crowd } from "./crowd";
import { encloses, type Extent, extentOf, reachOf } from "./extent";
import { material, Shared, tint } from "./materials";
import { Props } from "./props";
import { FloorColours, SmokeLayers } from "./sheets";
import { circle, empty, Solids, type Vertex } from "./solids";

/** In the building's radii. */
const GROUND = 1.7;
/** What lies no further than this under the edge of a floor counts as seen, in the model's unit. */
const EAVES = 1;

export interface Look {
  palette: Palette;
  isDark: boolean;
  dangers: Danger[];
}

export class World {
  readonly scene = new Scene();
  readonly shared = new Shared();
  readonly crowd = new Crowd(this.shared);
  built: { model: Model; extent: Extent } | null = null;
  /** The ground stays level, and all in this heels. */
  private readonly ship = new Group();
  private readonly ground = new Group();
  private readonly squares = { value: new Vector4() };
  private readonly groundMaterial = material("ground", this.shared, { ground: this.squares }, true);
  private readonly floors = new FloorColours(this.shared);
  private readonly building = new Building(this.shared, this.floors.material);
  private readonly smoke = new SmokeLayers(this.shared);
  private readonly props = new Props(this.shared);
  private look: Look | null = null;
  private closed: Closed[] = [];

  constructor() {
    this.ship.matrixAutoUpdate = false;
    // They are drawn in this order. People hide much of the floor, and smoke lies over all.
    this.ship.add(this.crowd, this.building, this.props, this.smoke);
    this.scene.add(this.ground, this.ship);
  }

  take(frame: SceneFrame, look: Look, time: number): void {
    if (frame.model) {
      this.built = { model: frame.model, extent: extentOf(frame.model) };
      this.shared.unit.value = frame.model.unit;
      this.crowd.build(frame.model.unit < 1);
    }
    if (!this.built) return;
    const [{ model, extent }, { palette, isDark, dangers }] = [this.built, look];
    const isNew = frame.model !== null || palette !== this.look?.palette;
    const closed = frame.image?.closed ?? this.closed;
    if (isNew) {
      this.shared.cutColour.value.fromArray(tint(palette.wall));
      this.building.build(model, palette, isDark);
      this.smoke.build(model, palette.smoke);
      this.layGround(extent, model.unit);
    }
    if (isNew || dangers.length !== this.look?.dangers.length)
      this.props.build(model, palette, dangers.length);
    if (isNew || (frame.image && JSON.stringify(closed) !== JSON.stringify(this.closed)))
      this.building.fit(model, palette, closed);
    [this.look, this.closed] = [look, closed];
    if (frame.image) this.floors.take(frame.image);
    if (frame.smoke) this.smoke.take(frame.smoke);
    this.smoke.visible = frame.has_smoke;
    this.crowd.take(frame, time);
    this.props.take(frame, model, dangers, time);
  }

  /** The angles are in degrees, and `apart` and `walls` are shares. */
  pose([heel, trim]: [number, number], apart: number, walls: number): void {
    if (!this.built) return;
    const [{ middle, furthestApart }, { matrix }] = [this.built.extent, this.ship];
    this.shared.apart.value = apart * furthestApart;
    this.shared.wallShare.value = walls;
    this.smoke.reach(walls);
    // A heel lifts the top of the picture, and a trim its right.
    matrix.makeRotationX(MathUtils.degToRad(heel));
    matrix.multiply(new Matrix4().makeRotationY(-MathUtils.degToRad(trim)));
    matrix.setPosition(middle.clone().sub(middle.clone().applyMatrix4(matrix)));
    this.ship.matrixWorldNeedsUpdate = true;
  }

  /** Cuts away what is above a level, and a share of the side that is nearest to an angle round the building. */
  cut(topLevel: number, share: number, around: number): void {
    const { front } = this.shared;
    this.shared.topLevel.value = topLevel;
    front.value.set(0, 0, 1);
    if (!this.built || share === 0) return;
    const [{ rims, grain }, quarter] = [this.built.extent, Math.PI / 2];
    const angle =
      grain + quarter * (Math.round((MathUtils.degToRad(around) - grain) / quarter) - 1);
    const [back, nearest] = reachOf(rims.flat(), angle);
    front.value.set(Math.cos(angle), Math.sin(angle), MathUtils.lerp(nearest, back, share));
  }

  isCutAway([x, y, , level]: Spot): boolean {
    const { front, topLevel } = this.shared;
    return level >= topLevel.value + 1 || front.value.x * x + front.value.y * y > front.value.z;
  }

  /** Whether a floor lies between a point of the world and the camera, which is higher. */
  isCovered(point: Vector3, camera: Vector3): boolean {
    const toShip = this.ship.matrix.clone().invert();
    const [from, to] = [point.clone().applyMatrix4(toShip), camera.clone().applyMatrix4(toShip)];
    const covers = (rim: Spot[]) => {
      const [, , elevation = 0, level = 0] = rim[0] ?? [];
      const share = (elevation + level * this.shared.apart.value - from.z) / (to.z - from.z);
      const { x, y } = from.clone().lerp(to, share);
      const isPassed = rim.length > 0 && to.z > from.z && share > 0 && share < 1;
      return (
        isPassed &&
        encloses(rim, x, y, EAVES * this.shared.unit.value) &&
        !this.isCutAway([x, y, elevation, level])
      );
    };
    return this.built?.extent.rims.some(covers) ?? false;
  }

  /** `up` is metres over the spot. */
  place([x, y, elevation, level]: Spot, up = 0): Vector3 {
    const z = elevation + level * this.shared.apart.value + up;
    return new Vector3(x, y, z).applyMatrix4(this.ship.matrix);
  }

  private layGround({ middle, radius, lowest }: Extent, unit: number): void {
    const reach = GROUND * radius;
    const disc = circle(reach).map(([x, y]): Vertex => [
      middle.x + x,
      middle.y + y,
      lowest - 1.5 * SLAB * unit,
      0,
    ]);
    this.squares.value.set(middle.x, middle.y, reach, roundDown(radius / 6));
    empty(this.ground);
    this.ground.add(new Solids().face([disc], [0, 0, 0, 0]).mesh(this.groundMaterial));
  }
}
