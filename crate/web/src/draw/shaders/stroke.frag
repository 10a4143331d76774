in float from_middle;
flat in float half_width;
flat in vec4 tint;
out vec4 colour;

void main() {
  colour = vec4(tint.rgb, 1.0) * tint.a * clamp(half_width + 0.5 - abs(from_middle), 0.0, 1.0);
}
