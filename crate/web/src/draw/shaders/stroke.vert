layout(location = 0) in vec4 ends;
layout(location = 1) in float width;
layout(location = 2) in vec4 fill;
out float from_middle;
flat out float half_width;
flat out vec4 tint;

void main() {
  vec2 from = to_pixels(ends.xy), to = to_pixels(ends.zw);
  vec2 along = (to - from) / max(distance(from, to), 1e-6);
  vec2 corner = corner_of(gl_VertexID);
  half_width = 0.5 * width * screen.z;
  from_middle = corner.y * (half_width + 1.0);
  tint = fill;
  gl_Position = to_clip((corner.x < 0.0 ? from : to) + vec2(-along.y, along.x) * from_middle);
}
