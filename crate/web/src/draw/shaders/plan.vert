// The image's top-left corner, width and height, in metres.
uniform vec4 place;
// The left, top, right and bottom of the piece to draw, and how far it is moved, in metres.
uniform vec4 piece;
uniform vec2 shift;
out vec2 across;

void main() {
  vec2 corner = mix(piece.xy, piece.zw, corner_of(gl_VertexID) * 0.5 + 0.5);
  across = (corner - place.xy) / place.zw;
  gl_Position = to_clip(to_pixels(corner + shift));
}
