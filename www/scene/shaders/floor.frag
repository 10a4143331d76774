uniform sampler2D image;
// The image's corner on the sheet and the side of its pixels, m.
uniform vec3 place;
uniform vec3 cutColour;
varying vec3 planAndLevel;
varying vec2 onSheet;

void main() {
  vec2 size = vec2(textureSize(image, 0));
  vec2 texel = (onSheet - place.xy) / place.z;
  // As on the plan, a texel's edge is blended over one pixel of the screen.
  vec2 edge = floor(texel + 0.5);
  vec2 sharp = edge + clamp((texel - edge) / min(fwidth(texel), 1.0), -0.5, 0.5);
  vec3 colour = textureGrad(image, sharp / size, dFdx(texel) / size, dFdy(texel) / size).rgb;
  if (isCutAway(planAndLevel.xy, planAndLevel.z)) discard;
  // Walls are transparent in the image, so a blurred copy tells how much light they keep off.
  float open = textureLod(image, texel / size, max(log2(0.4 * unit / place.z), 0.0)).a;
  colour *= 0.72 + 0.28 * open;
  gl_FragColor = picking ? vec4(0.0) : vec4(gl_FrontFacing ? colour : cutColour, 1.0);
}
