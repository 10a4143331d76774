in vec2 from_centre;
flat in float pixel_radius;
flat in vec4 tint;
out vec4 colour;

void main() {
  float depth = pixel_radius - length(from_centre);
  // A darker rim keeps people of one colour apart.
  float rim = clamp(0.14 * pixel_radius + 0.5 - depth, 0.0, 1.0);
  colour = vec4(tint.rgb * (1.0 - 0.28 * rim), 1.0) * tint.a * clamp(depth + 0.5, 0.0, 1.0);
}
