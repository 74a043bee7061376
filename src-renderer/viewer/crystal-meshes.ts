import {
  BufferGeometry,
  Color,
  CylinderGeometry,
  Group,
  InstancedMesh,
  type Intersection,
  LineBasicMaterial,
  LineSegments,
  Matrix4,
  MeshPhongMaterial,
  Quaternion,
  SphereGeometry,
  Vector3,
} from 'three';
import { sum } from '../../src-main/base/statistics.ts';
import { element } from '../../src-main/chem/elements.ts';
import { type Species, speciesAt, type Structure } from '../../src-main/chem/structure.ts';
import { elementColor } from './colors.ts';
import type { SceneModel } from './scene-model.ts';

/** A CSS colour for each site, in place of the elements' own. */
export type SiteColors = readonly string[] | undefined;

/** For each instance of a mesh: its site, and its colour when atoms are coloured by element. */
type Instances = { readonly site: number; readonly ownColor: string }[];

const BOND_RADIUS = 0.075;
const VACANCY_COLOR = '#f4f4f4';
const UP = new Vector3(0, 1, 0);

export function ballRadius([{ atomicNumber }]: Species): number {
  return 0.16 + 0.24 * element(atomicNumber).covalentRadius;
}

/** The balls, sticks and cell of a structure, in a number of draw calls that does not grow with the atoms. */
export class CrystalMeshes {
  readonly group = new Group();
  private readonly instances = new Map<InstancedMesh, Instances>();
  private readonly geometries: BufferGeometry[] = [];
  private readonly material = new MeshPhongMaterial({ shininess: 60, specular: 0x333333 });
  private readonly lineMaterial = new LineBasicMaterial({ color: 0x8892a0 });

  constructor(structure: Structure, model: SceneModel) {
    this.addBalls(structure, model);
    this.addSticks(structure, model);
    const edges = new BufferGeometry().setFromPoints(
      model.cellEdges.flat().map((corner) => new Vector3(...corner)),
    );
    this.geometries.push(edges);
    this.group.add(new LineSegments(edges, this.lineMaterial));
  }

  paint(siteColors: SiteColors): void {
    const color = new Color();
    for (const [mesh, instances] of this.instances) {
      instances.forEach(({ site, ownColor }, index) => {
        mesh.setColorAt(index, color.setStyle(siteColors?.[site] ?? ownColor));
      });
      if (mesh.instanceColor !== null) mesh.instanceColor.needsUpdate = true;
    }
  }

  siteOf({ object, instanceId }: Intersection): number | undefined {
    return instanceId === undefined
      ? undefined
      : this.instances.get(object as InstancedMesh)?.[instanceId].site;
  }

  dispose(): void {
    for (const resource of [...this.geometries, ...this.instances.keys(), this.material, this.lineMaterial])
      resource.dispose();
  }

  private addMesh(
    geometry: BufferGeometry,
    instances: Instances,
    matrixOf: (index: number) => Matrix4,
  ): void {
    const mesh = new InstancedMesh(geometry, this.material, instances.length);
    for (const index of instances.keys()) mesh.setMatrixAt(index, matrixOf(index));
    this.geometries.push(geometry);
    this.instances.set(mesh, instances);
    this.group.add(mesh);
  }

  /** A shared or partly empty site is a ball of sectors, each as wide as its occupancy. */
  private addBalls(structure: Structure, model: SceneModel): void {
    const segments = model.atoms.length > 3000 ? 12 : 36;
    const matrix = new Matrix4();
    for (const [index, atoms] of Map.groupBy(model.atoms, ({ site }) => structure.speciesOfSite[site])) {
      const species = structure.species[index];
      const sectors = species.map(({ atomicNumber, occupancy }) => ({
        ownColor: elementColor(atomicNumber),
        share: occupancy,
      }));
      const filled = sum(sectors.map(({ share }) => share));
      if (filled < 0.99) sectors.push({ ownColor: VACANCY_COLOR, share: 1 - filled });
      let start = 0;
      for (const { ownColor, share } of sectors) {
        const angle = (2 * Math.PI * share) / (filled < 0.99 ? 1 : filled);
        // Turned so that the sectors meet on the side that first faces the viewer.
        const geometry = new SphereGeometry(
          ballRadius(species),
          segments,
          (2 * segments) / 3,
          start,
          angle,
        ).rotateZ(Math.PI / 2);
        const instances = atoms.map(({ site }) => ({ site, ownColor }));
        this.addMesh(geometry, instances, (atom) => matrix.makeTranslation(...atoms[atom].position));
        start += angle;
      }
    }
  }

  /** Each half of a bond has its own atom's colour. */
  private addSticks(structure: Structure, { atoms, bonds }: SceneModel): void {
    const halves = bonds.flatMap(([first, second]) => [
      [atoms[first], atoms[second]],
      [atoms[second], atoms[first]],
    ]);
    const instances = halves.map(([{ site }]) => ({
      site,
      ownColor: elementColor(speciesAt(structure, site)[0].atomicNumber),
    }));
    const geometry = new CylinderGeometry(
      BOND_RADIUS,
      BOND_RADIUS,
      0.5,
      atoms.length > 3000 ? 6 : 14,
      1,
      true,
    ).translate(0, 0.25, 0);
    const [matrix, turn, start, along, size] = [
      new Matrix4(),
      new Quaternion(),
      new Vector3(),
      new Vector3(),
      new Vector3(),
    ];
    this.addMesh(geometry, instances, (index) => {
      const [from, to] = halves[index];
      along.set(...to.position).sub(start.set(...from.position));
      size.set(1, along.length(), 1);
      return matrix.compose(start, turn.setFromUnitVectors(UP, along.normalize()), size);
    });
  }
}
