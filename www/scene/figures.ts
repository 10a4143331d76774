/** The shapes of people and ants. Each faces along x, and stands on the origin. */

import {
  type BufferGeometry,
  CylinderGeometry,
  Float32BufferAttribute,
  LatheGeometry,
  SphereGeometry,
  Vector2,
} from "three";
import { mergeGeometries } from "three/addons/utils/BufferGeometryUtils.js";

/** The radius that the shapes are made for, m. */
export const USUAL_RADIUS = 0.23;

/** Turned about the upright. Each pair is a half-width and a height, m. */
function turned(profile: [number, number][], sides: number): BufferGeometry {
  const points = profile.map(([radius, height]) => new Vector2(radius, height));
  return new LatheGeometry(points, sides).rotateX(Math.PI / 2).scale(0.66, 1, 1);
}

function ball(radius: number, x: number, z: number, sides: number): BufferGeometry {
  return new SphereGeometry(radius, sides, Math.ceil(0.6 * sides))
    .rotateX(Math.PI / 2)
    .translate(x, 0, z);
}

/** It hangs from `top`, and its end moves by `swing` in a stride. */
function limb(
  y: number,
  top: number,
  length: number,
  radius: number,
  swing: number,
): BufferGeometry {
  const shape = new CylinderGeometry(radius, 0.65 * radius, length, 5, 2, true);
  shape.rotateX(Math.PI / 2).translate(0, y, top - length / 2);
  return swinging(shape, (z) => (swing * (top - z)) / length);
}

function swinging(shape: BufferGeometry, swing: (z: number) => number = () => 0): BufferGeometry {
  const points = shape.getAttribute("position");
  const swings = Array.from({ length: points.count }, (_, at) => swing(points.getZ(at)));
  return shape.setAttribute("swing", new Float32BufferAttribute(swings, 1));
}

/** From the finest to the coarsest. */
export function people(): BufferGeometry[] {
  const trunk = turned(
    [
      [0, 0.8],
      [0.17, 0.84],
      [0.155, 1.08],
      [0.21, 1.38],
      [0.15, 1.46],
      [0, 1.49],
    ],
    8,
  );
  const limbs = [1, -1].flatMap((side) => [
    limb(0.085 * side, 0.88, 0.88, 0.088, 0.3 * side),
    limb(0.215 * side, 1.4, 0.62, 0.052, -0.2 * side),
  ]);
  const body = turned(
    [
      [0.11, 0],
      [0.25, 1.38],
      [0, 1.48],
    ],
    6,
  );
  return [
    mergeGeometries([swinging(trunk), swinging(ball(0.115, 0.01, 1.61, 8)), ...limbs]),
    swinging(mergeGeometries([body, ball(0.13, 0, 1.6, 5)])),
    swinging(
      turned(
        [
          [0.16, 0],
          [0.28, 1.4],
          [0, 1.72],
        ],
        4,
      ),
    ),
  ];
}

export function ants(): BufferGeometry[] {
  const ant = (sides: number) => {
    const parts = [
      ball(0.17, -0.2, 0.2, sides),
      ball(0.1, 0.04, 0.2, sides),
      ball(0.12, 0.23, 0.22, sides),
    ];
    return swinging(mergeGeometries(parts));
  };
  return [ant(10), ant(5), ant(3)];
}
