uniform sampler2D image;
uniform vec3 place;
uniform vec3 smokeColour;
uniform float layers;
varying vec3 inWorld;
varying vec3 planAndLevel;
varying vec2 onSheet;

void main() {
  vec2 across = onSheet / place.z / vec2(textureSize(image, 0));
  float veil = texture2D(image, across).r;
  if (veil == 0.0 || isCutAway(planAndLevel.xy, planAndLevel.z)) discard;
  // From above, all layers together hide what the plan's smoke hides. A slanting look goes through more.
  float steepness = max(abs(normalize(cameraPosition - inWorld).z), 0.7);
  gl_FragColor = vec4(smokeColour, 1.0 - pow(1.0 - veil, 1.0 / (layers * steepness)));
}
