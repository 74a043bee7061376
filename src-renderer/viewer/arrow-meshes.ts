import {
  type BufferGeometry,
  Color,
  ConeGeometry,
  CylinderGeometry,
  GreaterDepth,
  Group,
  InstancedMesh,
  Matrix4,
  MeshBasicMaterial,
  MeshLambertMaterial,
  Quaternion,
  Vector3,
} from 'three';
import type { ArrowSet, PlacedArrows } from './arrows.ts';

/** Å. The shaft is a little thicker than a bond, along which a force often lies. */
const [SHAFT_RADIUS, HEAD_RADIUS, HEAD_LENGTH] = [0.082, 0.2, 0.38];

/** Å. An arrow that is shorter than this is thinner too, and so keeps its shape. */
const STOUT_LENGTH = 0.65;

/** An arrow through an atom is this much thicker, to tell it from the bonds on both sides. */
const CENTRED_WIDTH = 1.35;

/** Above this number of arrows they get coarser. */
const MANY = 2000;

const UP = new Vector3(0, 1, 0);

/** All the arrows of a scene, as instances of one shaft and one head. */
export class ArrowMeshes {
  readonly group = new Group();
  readonly capacity: number;
  private readonly shafts: InstancedMesh;
  private readonly heads: InstancedMesh;
  /** Each mesh again, faint, where something is in front of it. */
  private readonly ghosts: InstancedMesh[];
  private readonly solid = new MeshLambertMaterial();
  private readonly faint = new MeshBasicMaterial({
    transparent: true,
    opacity: 0.75,
    depthFunc: GreaterDepth,
    depthWrite: false,
  });

  constructor(capacity: number) {
    this.capacity = capacity;
    const sides = capacity > MANY ? 5 : 14;
    const meshOf = (geometry: BufferGeometry): InstancedMesh => {
      const mesh = new InstancedMesh(geometry.translate(0, 0.5, 0), this.solid, capacity);
      mesh.setColorAt(0, new Color());
      return mesh;
    };
    this.shafts = meshOf(new CylinderGeometry(SHAFT_RADIUS, SHAFT_RADIUS, 1, sides, 1, capacity > MANY));
    this.heads = meshOf(new ConeGeometry(HEAD_RADIUS, 1, sides));
    this.ghosts = [this.shafts, this.heads].map(({ geometry, instanceMatrix, instanceColor }) =>
      Object.assign(new InstancedMesh(geometry, this.faint, 0), {
        instanceMatrix,
        instanceColor,
        renderOrder: 1,
      }),
    );
    for (const mesh of this.meshes()) {
      mesh.frustumCulled = false;
      this.group.add(mesh);
    }
  }

  /** With `showsThrough`, arrows are also seen where large balls or polyhedra cover them. */
  draw(sets: readonly (readonly [ArrowSet, PlacedArrows])[], showsThrough: boolean): void {
    const [matrix, turn] = [new Matrix4(), new Quaternion()];
    const [at, along, size] = [new Vector3(), new Vector3(), new Vector3()];
    let total = 0;
    for (const [
      { color, downColor = color, isCentred },
      { count, tails, directions, lengths, reaches },
    ] of sets) {
      const [up, down] = [new Color(color), new Color(downColor)];
      for (let arrow = 0; arrow < count; arrow++, total++) {
        const width = Math.min(isCentred === true ? CENTRED_WIDTH : 1, reaches[arrow] / STOUT_LENGTH);
        const shaft = lengths[arrow] - width * HEAD_LENGTH;
        turn.setFromUnitVectors(UP, along.fromArray(directions, 3 * arrow));
        at.fromArray(tails, 3 * arrow);
        this.shafts.setMatrixAt(total, matrix.compose(at, turn, size.set(width, shaft, width)));
        at.addScaledVector(along, shaft);
        this.heads.setMatrixAt(total, matrix.compose(at, turn, size.set(width, width * HEAD_LENGTH, width)));
        this.shafts.setColorAt(total, along.z < 0 ? down : up);
        this.heads.setColorAt(total, along.z < 0 ? down : up);
      }
    }
    for (const mesh of this.meshes()) {
      mesh.count = total;
      mesh.visible = total > 0 && (showsThrough || !this.ghosts.includes(mesh));
      mesh.instanceMatrix.needsUpdate = true;
      if (mesh.instanceColor) mesh.instanceColor.needsUpdate = true;
    }
  }

  dispose(): void {
    this.group.removeFromParent();
    for (const resource of [
      ...this.meshes(),
      this.shafts.geometry,
      this.heads.geometry,
      this.solid,
      this.faint,
    ])
      resource.dispose();
  }

  private meshes(): InstancedMesh[] {
    return [this.shafts, this.heads, ...this.ghosts];
  }
}
