uniform vec3 cutColour;
varying vec3 inWorld;
varying vec3 planAndLevel;
varying vec4 colour;

void main() {
  vec3 normal = normalize(cross(dFdx(inWorld / unit), dFdy(inWorld / unit)));
  if (isCutAway(planAndLevel.xy, planAndLevel.z)) discard;
  // The inside of a solid shows only where it is cut open.
  bool isInside = !gl_FrontFacing && colour.a > 0.995;
  gl_FragColor = picking ? vec4(0.0) : vec4(isInside ? cutColour : lit(colour.rgb, normal), colour.a);
}
