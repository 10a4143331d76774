attribute vec4 spot;
// The radius and the id.
attribute vec2 body;
attribute vec4 tint;
// The x and y that they face, their posture and their speed.
attribute vec4 bearing;
// How far a point of a limb moves forwards in a full stride.
attribute float swing;
uniform float time;
// The least radius for each metre from the camera, so that nobody is too small to see.
uniform float leastRadius;
// The radius that the shape is made for.
uniform float usualRadius;
varying vec3 colour;

const float STRIDES_A_SECOND = 0.9;
const float HIP = 0.85;

void main() {
  vec3 feet = (modelMatrix * vec4(spot.xy, spot.z + spot.w * apart, 1.0)).xyz;
  float radius = max(body.x, leastRadius * distance(feet, cameraPosition));
  float girth = max(radius / usualRadius, 0.85 * unit);
  // People differ a little in height.
  float tall = unit * (0.95 + 0.09 * fract(body.y * 0.618));
  vec3 point = position, facet = normal;
  if (bearing.z > 1.5) {
    point = vec3((point.z - HIP) * tall, point.y * girth, (0.15 - point.x) * girth);
    facet = vec3(facet.z, facet.y, -facet.x);
  } else {
    if (bearing.z > 0.5) {
      float below = max(HIP - point.z, 0.0);
      point += vec3(min(below, 0.4), 0.0, min(below, 0.4) - 0.4);
    } else {
      point.x += swing * min(bearing.w / 130.0, 1.0) * sin(6.2832 * STRIDES_A_SECOND * time + body.y);
    }
    point *= vec3(girth, girth, tall);
  }
  // They stand upright, however the ship heels. Those with no direction each face their own way.
  vec2 ahead = bearing.xy == vec2(128.0) ? vec2(cos(2.4 * body.y), sin(2.4 * body.y)) : normalize(bearing.xy - 128.0);
  mat3 turn = mat3(ahead, 0.0, -ahead.y, ahead.x, 0.0, 0.0, 0.0, 1.0);
  float id = body.y + 1.0;
  colour = picking
    ? mod(floor(id / vec3(1.0, 256.0, 65536.0)), 256.0) / 255.0
    : lit(tint.rgb, turn * facet) * (0.84 + 0.14 * position.z);
  gl_Position = isCutAway(spot.xy, spot.w)
    ? vec4(2.0, 2.0, 2.0, 1.0)
    : projectionMatrix * viewMatrix * vec4(feet + turn * point, 1.0);
}
