// Space is the scenario's: x and y on the plan, and z upwards, m.
uniform float unit;
// What each level is raised by, m.
uniform float apart;
uniform float topLevel;
// The direction that the front faces, and how far that way things are kept.
uniform vec3 front;
// While a person is being picked, people show their ids and all else is black.
uniform bool picking;

const vec3 SUN = normalize(vec3(-0.45, -0.7, 0.9));

bool isCutAway(vec2 onPlan, float level) {
  return level > topLevel + 0.999 || dot(front.xy, onPlan) > front.z;
}

// A level surface keeps the colour that the plan gives it.
vec3 lit(vec3 colour, vec3 normal) {
  float sky = 0.5 + 0.5 * normal.z;
  return colour * (0.64 + 0.16 * sky + 0.27 * max(dot(normal, SUN), 0.0));
}
