// What may be drawn beside the atoms: surfaces and labels.
import {
  BufferAttribute,
  BufferGeometry,
  CanvasTexture,
  DoubleSide,
  Mesh,
  MeshPhongMaterial,
  type Object3D,
  Sprite,
  SpriteMaterial,
  SRGBColorSpace,
} from 'three';
import type { Lattice } from '../../src-main/chem/lattice.ts';
import { combineRows, type Vec3, vectorAt } from '../../src-main/chem/vector.ts';
import type { SceneModel } from './scene-model.ts';
import type { Surface } from './surfaces.ts';

export interface Extra {
  readonly objects: readonly Object3D[];
  readonly resources: readonly { dispose(): void }[];
}

/** Each label is a draw call, and more could not be read anyway. */
export const MOST_LABELS = 600;

const MOST_COPIES = 27;

/** Pixels of a label's picture, and Å in the scene. */
const [LABEL_PIXELS, LABEL_HEIGHT] = [96, 0.6];

export function surfaceMeshes(
  { positions, normals, color, opacity, isPeriodic }: Surface,
  cell: Lattice,
  repeats: Vec3,
): Extra {
  const geometry = new BufferGeometry()
    .setAttribute('position', new BufferAttribute(positions, 3))
    .setAttribute('normal', new BufferAttribute(normals, 3));
  const material = new MeshPhongMaterial({
    color,
    opacity,
    transparent: true,
    side: DoubleSide,
    depthWrite: false,
  });
  const [a, b, c] = repeats;
  const objects = Array.from(
    { length: isPeriodic === true ? Math.min(MOST_COPIES, a * b * c) : 1 },
    (_, copy) => {
      const mesh = new Mesh(geometry, material);
      mesh.position.set(
        ...combineRows(cell, [copy % a, Math.floor(copy / a) % b, Math.floor(copy / (a * b))]),
      );
      return mesh;
    },
  );
  return { objects, resources: [geometry, material] };
}

function labelMaterial(text: string): SpriteMaterial & { map: CanvasTexture } {
  const canvas = Object.assign(document.createElement('canvas'), {
    height: LABEL_PIXELS,
    width: LABEL_PIXELS * (0.4 + 0.5 * text.length),
  });
  const pen = canvas.getContext('2d');
  if (pen !== null) {
    const font = `600 ${0.7 * LABEL_PIXELS}px sans-serif`;
    Object.assign(pen, {
      font,
      textAlign: 'center',
      textBaseline: 'middle',
      lineWidth: 12,
      lineJoin: 'round',
      strokeStyle: '#fff',
    });
    pen.strokeText(text, canvas.width / 2, canvas.height / 2);
    pen.fillText(text, canvas.width / 2, canvas.height / 2);
  }
  const map = Object.assign(new CanvasTexture(canvas), { colorSpace: SRGBColorSpace });
  const material = new SpriteMaterial({ alphaTest: 0.05 });
  // A label is lifted towards the eye by its scale along z, so that it lies on its own ball and behind nearer ones.
  material.onBeforeCompile = (shader) => {
    shader.vertexShader = shader.vertexShader.replace(
      'gl_Position =',
      'mvPosition.z += modelMatrix[2].z;\n$&',
    );
  };
  return Object.assign(material, { map });
}

export function labelSprites(
  { sites, positions }: SceneModel,
  textOf: (site: number) => string,
  radiusOf: (site: number) => number,
): Extra {
  const materials = new Map<string, ReturnType<typeof labelMaterial>>();
  const objects = sites.slice(0, MOST_LABELS).map((site, atom) => {
    const material = materials.get(textOf(site)) ?? labelMaterial(textOf(site));
    materials.set(textOf(site), material);
    const sprite = new Sprite(material);
    sprite.position.set(...vectorAt(positions, atom));
    sprite.scale.set(
      (LABEL_HEIGHT * material.map.image.width) / LABEL_PIXELS,
      LABEL_HEIGHT,
      radiusOf(site) + 0.02,
    );
    return sprite;
  });
  return { objects, resources: [...materials.values()].flatMap((material) => [material, material.map]) };
}
