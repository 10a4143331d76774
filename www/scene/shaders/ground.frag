// The middle of the ground, its radius, and the side of its squares, m.
uniform vec4 ground;
uniform vec3 cutColour;
varying vec3 planAndLevel;

void main() {
  vec2 squares = planAndLevel.xy / ground.w;
  vec2 toLine = abs(fract(squares + 0.5) - 0.5) / fwidth(squares);
  float line = 1.0 - min(min(toLine.x, toLine.y), 1.0);
  float fade = 1.0 - smoothstep(0.2, 1.0, distance(planAndLevel.xy, ground.xy) / ground.z);
  gl_FragColor = vec4(cutColour, fade * (0.05 + 0.12 * line));
}
