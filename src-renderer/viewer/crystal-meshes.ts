import {
  BufferAttribute,
  BufferGeometry,
  Color,
  CylinderGeometry,
  DoubleSide,
  Group,
  IcosahedronGeometry,
  InstancedBufferAttribute,
  InstancedMesh,
  LineBasicMaterial,
  LineSegments,
  type Material,
  Mesh,
  MeshPhongMaterial,
  type Ray,
  SphereGeometry,
  Vector3,
} from 'three';
import { sum } from '../../src-main/base/statistics.ts';
import { element } from '../../src-main/chem/elements.ts';
import { isOrdered, type Species, type Structure } from '../../src-main/chem/structure.ts';
import { add, norm, orthonormalFrame, subtract, type Vec3, vectorAt } from '../../src-main/chem/vector.ts';
import { elementColors } from './colors.ts';
import type { Extra } from './extra-meshes.ts';
import type { Shape } from './overlay.ts';
import type { Polyhedron } from './polyhedra.ts';
import type { SceneModel } from './scene-model.ts';
import { shadedDiscs } from './shaded-discs.ts';

export const STYLES = ['ball and stick', 'polyhedra', 'space filling', 'stick'] as const;
export type Style = (typeof STYLES)[number];

/** A CSS colour for each site, in place of the elements' own. */
export type SiteColors = readonly string[] | undefined;

/** Colours that follow the atoms: the site of each vertex or instance, and a colour that it has instead of its element's. */
interface Painted {
  readonly colors: BufferAttribute;
  readonly sites: ArrayLike<number>;
  readonly ownColor?: string;
}

/** Å */
const [BOND_RADIUS, STICK_RADIUS] = [0.075, 0.14];

const VACANCY_COLOR = '#f4f4f4';

/** Above these numbers of atoms, sticks get coarser, and at last bonds become lines. */
const [MANY, VERY_MANY] = [2000, 20_000];

export function ballRadius([{ atomicNumber }]: Species, style: Style): number {
  const { covalentRadius } = element(atomicNumber);
  if (style === 'stick') return STICK_RADIUS;
  // About the van der Waals radius of a non-metal, and a metal's own.
  if (style === 'space filling') return Math.max(covalentRadius, Math.min(covalentRadius + 0.75, 1.5));
  return (style === 'polyhedra' ? 0.7 : 1) * (0.16 + 0.24 * covalentRadius);
}

/** The balls, sticks, polyhedra and cell of a structure, in a number of draw calls that does not grow with the atoms. */
export class CrystalMeshes {
  readonly group = new Group();
  private readonly structure: Structure;
  private model: SceneModel;
  /** By species. */
  private readonly radii: readonly number[];
  private readonly elementColor: (atomicNumber: number) => string;
  private readonly painted: Painted[] = [];
  private readonly balls: { mesh: InstancedMesh; atoms: readonly number[] }[] = [];
  private readonly cell: BufferGeometry;
  private readonly resources: { dispose(): void }[] = [];
  private readonly solid = this.own(new MeshPhongMaterial({ shininess: 60, specular: 0x333333 }));

  constructor(
    structure: Structure,
    model: SceneModel,
    style: Style,
    polyhedra: ReadonlyMap<number, Polyhedron> = new Map(),
  ) {
    this.structure = structure;
    this.model = model;
    this.elementColor = elementColors(structure);
    this.radii = structure.species.map((species) => ballRadius(species, style));
    this.addBalls();
    if (style !== 'space filling') this.addSticks(style === 'stick' ? STICK_RADIUS : BOND_RADIUS, polyhedra);
    if (polyhedra.size > 0) this.addPolyhedra(polyhedra);
    this.cell = this.geometryOf(new Float32Array(model.cellEdges.flat(2)));
    this.group.add(new LineSegments(this.cell, this.own(new LineBasicMaterial({ color: 0x8892a0 }))));
  }

  paint(siteColors: SiteColors): void {
    const { species, speciesOfSite } = this.structure;
    const ofElements = species.map(([{ atomicNumber }]) => this.elementColor(atomicNumber));
    const parsed = new Map<string, Color>();
    for (const { colors, sites, ownColor } of this.painted) {
      for (let index = 0; index < sites.length; index++) {
        const style = siteColors?.[sites[index]] ?? ownColor ?? ofElements[speciesOfSite[sites[index]]];
        let color = parsed.get(style);
        if (color === undefined) parsed.set(style, (color = new Color(style)));
        colors.setXYZ(index, color.r, color.g, color.b);
      }
      colors.needsUpdate = true;
    }
  }

  /** Moves the cell and the balls to a `movedScene`. From then on the balls are discs, which even a CPU draws in time. */
  move(model: SceneModel): void {
    this.model = model;
    const corners = this.cell.getAttribute('position');
    corners.array.set(model.cellEdges.flat(2));
    corners.needsUpdate = true;
    for (const { mesh, atoms } of this.balls) {
      if (
        mesh.material === this.solid &&
        isOrdered({ species: [this.structure.species[this.structure.speciesOfSite[model.sites[atoms[0]]]]] })
      ) {
        const { geometry, material } = shadedDiscs();
        [mesh.geometry, mesh.material] = [this.own(geometry), this.own(material)];
      }
      for (const [index, atom] of atoms.entries())
        mesh.instanceMatrix.array.set(vectorAt(model.positions, atom), 16 * index + 12);
      mesh.instanceMatrix.needsUpdate = true;
    }
  }

  addShapes(placed: readonly { shape: Shape; at: Vec3 }[]): void {
    const vertices = placed.flatMap(({ shape, at }) => shape.triangles.flatMap((point) => add(point, at)));
    const colors = placed.flatMap(({ shape }) => {
      const color = new Color(shape.color).toArray();
      return shape.triangles.flatMap(() => color);
    });
    const geometry = this.geometryOf(new Float32Array(vertices)).setAttribute(
      'color',
      new BufferAttribute(new Float32Array(colors), 3),
    );
    const material = new MeshPhongMaterial({
      vertexColors: true,
      flatShading: true,
      transparent: true,
      opacity: 0.5,
      side: DoubleSide,
      depthWrite: false,
    });
    this.group.add(new Mesh(geometry, this.own(material)));
  }

  attach({ objects, resources }: Extra): void {
    for (const object of objects) this.group.add(object);
    this.resources.push(...resources);
  }

  radiusOf(site: number): number {
    return this.radii[this.structure.speciesOfSite[site]];
  }

  /** The nearest atom that the ray hits. Testing the spheres is far quicker than testing their triangles. */
  atomOn(ray: Ray): number | undefined {
    const { sites, positions } = this.model;
    const centre = new Vector3();
    let [nearest, found]: [number, number | undefined] = [Infinity, undefined];
    sites.forEach((site, atom) => {
      const inside = this.radiusOf(site) ** 2 - ray.distanceSqToPoint(centre.fromArray(positions, 3 * atom));
      const depth = inside < 0 ? Infinity : centre.sub(ray.origin).dot(ray.direction) - Math.sqrt(inside);
      if (depth < nearest) [nearest, found] = [depth, atom];
    });
    return found;
  }

  dispose(): void {
    for (const resource of this.resources) resource.dispose();
  }

  private own<T extends { dispose(): void }>(resource: T): T {
    this.resources.push(resource);
    return resource;
  }

  /** With `sites`, each vertex takes its site's colour. */
  private geometryOf(vertices: Float32Array, sites?: ArrayLike<number>): BufferGeometry {
    const geometry = this.own(new BufferGeometry()).setAttribute(
      'position',
      new BufferAttribute(vertices, 3),
    );
    if (sites === undefined) return geometry;
    const colors = new BufferAttribute(new Float32Array(vertices.length), 3);
    this.painted.push({ colors, sites });
    return geometry.setAttribute('color', colors);
  }

  /** `fill` writes an instance's matrix, column by column, at `offset`. */
  private addInstances(
    geometry: BufferGeometry,
    sites: readonly number[],
    fill: (matrices: Float32Array, offset: number, index: number) => void,
    ownColor?: string,
  ): InstancedMesh {
    const mesh = this.own(
      new InstancedMesh<BufferGeometry, Material>(this.own(geometry), this.solid, sites.length),
    );
    for (let index = 0; index < sites.length; index++)
      fill(mesh.instanceMatrix.array as Float32Array, 16 * index, index);
    mesh.instanceColor = new InstancedBufferAttribute(new Float32Array(3 * sites.length), 3);
    mesh.frustumCulled = false;
    this.painted.push({ colors: mesh.instanceColor, sites, ownColor });
    this.group.add(mesh);
    return mesh;
  }

  /** A shared or partly empty site is a ball of sectors, each as wide as its occupancy. */
  private addBalls(): void {
    const { structure, model } = this;
    // The more atoms, the smaller each is on the screen.
    const segments = 3 * Math.max(4, Math.min(12, Math.round(70 / Math.sqrt(model.sites.length))));
    const isWhole = structure.species.map((species) => isOrdered({ species: [species] }));
    const kindOf = (atom: number): number => structure.speciesOfSite[model.sites[atom]];
    for (const [kind, atoms] of Map.groupBy(model.sites.keys(), (atom) =>
      isWhole[kindOf(atom)] ? -1 : kindOf(atom),
    )) {
      const sites = atoms.map((atom) => model.sites[atom]);
      const fill = (matrices: Float32Array, offset: number, index: number): void => {
        matrices[offset] = matrices[offset + 5] = matrices[offset + 10] = this.radiusOf(sites[index]);
        matrices.set(vectorAt(model.positions, atoms[index]), offset + 12);
      };
      if (kind < 0) {
        const mesh = this.addInstances(
          model.sites.length > VERY_MANY
            ? roundedIcosahedron()
            : new SphereGeometry(1, segments, (2 * segments) / 3),
          sites,
          fill,
        );
        this.balls.push({ mesh, atoms });
        continue;
      }
      const sectors = structure.species[kind].map(({ atomicNumber, occupancy }) => ({
        color: this.elementColor(atomicNumber),
        share: occupancy,
      }));
      const filled = sum(sectors.map(({ share }) => share));
      if (filled < 0.99) sectors.push({ color: VACANCY_COLOR, share: 1 - filled });
      let start = 0;
      for (const { color, share } of sectors) {
        const angle = (2 * Math.PI * share) / (filled < 0.99 ? 1 : filled);
        // Turned so that the sectors meet on the side that first faces the viewer.
        const mesh = this.addInstances(
          new SphereGeometry(1, segments, (2 * segments) / 3, start, angle).rotateZ(Math.PI / 2),
          sites,
          fill,
          color,
        );
        this.balls.push({ mesh, atoms });
        start += angle;
      }
    }
  }

  /** Each half of a bond has its own atom's colour. Those inside a polyhedron are left out. */
  private addSticks(radius: number, polyhedra: ReadonlyMap<number, Polyhedron>): void {
    const { sites, positions, bonds: all } = this.model;
    const bonds =
      polyhedra.size === 0
        ? all
        : all.filter((atom, end) => !polyhedra.has(sites[atom]) && !polyhedra.has(sites[all[end ^ 1]]));
    const ends = bonds.map((atom) => sites[atom]);
    if (sites.length > VERY_MANY) {
      const vertices = new Float32Array(3 * bonds.length).map(
        (_, cell) => positions[3 * bonds[Math.floor(cell / 3)] + (cell % 3)],
      );
      this.group.add(
        new LineSegments(
          this.geometryOf(vertices, ends),
          this.own(new LineBasicMaterial({ vertexColors: true })),
        ),
      );
      return;
    }
    const geometry = new CylinderGeometry(
      radius,
      radius,
      0.5,
      sites.length > MANY ? 6 : 10,
      1,
      true,
    ).translate(0, 0.25, 0);
    this.addInstances(geometry, ends, (matrices, offset, end) => {
      const start = vectorAt(positions, bonds[end]);
      const along = subtract(vectorAt(positions, bonds[end ^ 1]), start);
      const [, across, normal] = orthonormalFrame(norm(along) > 0 ? along : [1, 0, 0]);
      matrices.set([...normal, 0, ...along, 0, ...across, 0, ...start], offset);
    });
  }

  private addPolyhedra(polyhedra: ReadonlyMap<number, Polyhedron>): void {
    const { sites, positions, insideCount } = this.model;
    const centres = [...sites.keys()].filter((atom) => atom < insideCount && polyhedra.has(sites[atom]));
    const geometryOf = (part: keyof Polyhedron): BufferGeometry => {
      const shapes = centres.map((atom) => polyhedra.get(sites[atom])?.[part] ?? []);
      const vertices = new Float32Array(sum(shapes.map(({ length }) => length)));
      const owners = new Int32Array(vertices.length / 3);
      let cell = 0;
      centres.forEach((atom, index) => {
        owners.fill(sites[atom], cell / 3, (cell + shapes[index].length) / 3);
        for (const coordinate of shapes[index])
          vertices[cell] = coordinate + positions[3 * atom + (cell++ % 3)];
      });
      return this.geometryOf(vertices, owners);
    };
    const faces = new MeshPhongMaterial({
      vertexColors: true,
      flatShading: true,
      transparent: true,
      opacity: 0.72,
      side: DoubleSide,
      shininess: 20,
      polygonOffset: true,
      polygonOffsetFactor: 1,
    });
    const outlines = new LineBasicMaterial({ vertexColors: true, color: 0x777777 });
    this.group.add(
      new Mesh(geometryOf('triangles'), this.own(faces)),
      new LineSegments(geometryOf('edges'), this.own(outlines)),
    );
  }
}

/** Twenty triangles, shaded as a sphere. */
function roundedIcosahedron(): BufferGeometry {
  const geometry = new IcosahedronGeometry(1.1);
  geometry.setAttribute('normal', geometry.getAttribute('position').clone());
  return geometry;
}
