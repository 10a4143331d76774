layout(location = 0) in float x;
layout(location = 1) in float y;
layout(location = 2) in float radius;
layout(location = 3) in vec4 fill;
// In CSS pixels.
uniform float smallest_radius;
out vec2 from_centre;
flat out float pixel_radius;
flat out vec4 tint;

void main() {
  pixel_radius = max(radius * length(transform[0]), smallest_radius * screen.z);
  from_centre = corner_of(gl_VertexID) * (pixel_radius + 1.0);
  tint = fill;
  gl_Position = to_clip(to_pixels(vec2(x, y)) + from_centre);
}
