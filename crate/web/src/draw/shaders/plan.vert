// The image's top-left corner, width and height, in metres.
uniform vec4 place;
out vec2 across;

void main() {
  across = corner_of(gl_VertexID) * 0.5 + 0.5;
  gl_Position = to_clip(to_pixels(place.xy + across * place.zw));
}
