#version 300 es
precision highp float;

// From metres to device pixels.
uniform mat3x2 transform;
// The canvas's width and height in device pixels, then device pixels a CSS pixel.
uniform vec3 screen;

vec2 to_pixels(vec2 metres) {
  return transform * vec3(metres, 1.0);
}

vec4 to_clip(vec2 pixels) {
  return vec4((pixels / screen.xy * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}

// The corners of a square from -1 to 1, as a triangle strip.
vec2 corner_of(int vertex) {
  return vec2(vertex & 1, vertex >> 1) * 2.0 - 1.0;
}
