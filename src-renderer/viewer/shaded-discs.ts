import { CircleGeometry, ShaderMaterial } from 'three';

const vertexShader = `
  varying vec2 across;
  varying vec3 tint;
  void main() {
    across = position.xy;
    tint = instanceColor;
    vec4 centre = modelViewMatrix * instanceMatrix[3];
    gl_Position = projectionMatrix * (centre + vec4(across * instanceMatrix[0].x, 0.0, 0.0));
  }`;

// The stage's lamp and ambient light. The square root stands in for the conversion to sRGB.
const fragmentShader = `
  varying vec2 across;
  varying vec3 tint;
  void main() {
    vec3 facing = vec3(across, sqrt(max(0.0, 1.0 - dot(across, across))));
    float light = 0.4 + 0.6 * max(0.0, dot(facing, vec3(-0.38, 0.53, 0.76)));
    gl_FragColor = vec4(sqrt(tint * light), 1.0);
  }`;

/** For instances of a ball: discs that face the eye and are shaded like it, at a twentieth of its triangles. */
export function shadedDiscs(): { geometry: CircleGeometry; material: ShaderMaterial } {
  return {
    geometry: new CircleGeometry(1.03, 10),
    material: new ShaderMaterial({ vertexShader, fragmentShader }),
  };
}
