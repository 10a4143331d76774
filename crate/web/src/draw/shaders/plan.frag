uniform sampler2D image;
uniform vec4 place;
in vec2 across;
out vec4 colour;

void main() {
  vec2 size = vec2(textureSize(image, 0));
  float magnification = length(transform[0]) * place.z / size.x;
  // Blend over one screen pixel at each texel's edge: sharp at any zoom, and without shimmer.
  vec2 texel = across * size;
  vec2 edge = floor(texel + 0.5);
  texel = edge + clamp((texel - edge) * max(magnification, 1.0), -0.5, 0.5);
  colour = textureLod(image, texel / size, max(-log2(magnification) - 0.4, 0.0));
}
