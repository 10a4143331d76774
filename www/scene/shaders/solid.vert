// The level, the height that walls add when they are whole, and the bottom of the floor on the sheet.
attribute vec3 storey;
attribute vec4 tint;
uniform float wallShare;
// For things that move or grow.
uniform vec4 shift;
uniform float stretch;
varying vec3 inWorld;
varying vec3 planAndLevel;
varying vec2 onSheet;
varying vec4 colour;

void main() {
  planAndLevel = vec3(position.xy * stretch + shift.xy, storey.x + shift.w);
  float z = position.z + shift.z + storey.y * wallShare + planAndLevel.z * apart;
  inWorld = (modelMatrix * vec4(planAndLevel.xy, z, 1.0)).xyz;
  onSheet = vec2(position.x, storey.z - position.y);
  colour = tint;
  gl_Position = projectionMatrix * viewMatrix * vec4(inWorld, 1.0);
}
