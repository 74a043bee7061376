import {
  AmbientLight,
  BackSide,
  Box3,
  DirectionalLight,
  Group,
  Mesh,
  MeshBasicMaterial,
  OrthographicCamera,
  PerspectiveCamera,
  Raycaster,
  Scene,
  Sphere,
  SphereGeometry,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { TrackballControls } from 'three/addons/controls/TrackballControls.js';
import { orthonormalFrame, type Vec3 } from '../../src-main/chem/vector.ts';
import { ArrowMeshes } from './arrow-meshes.ts';
import { placeArrows, type ScaledArrows } from './arrows.ts';
import type { CrystalMeshes } from './crystal-meshes.ts';
import type { SceneModel } from './scene-model.ts';

/** From the structure to the eye, and what is up on the screen. */
export interface View {
  readonly toEye: Vec3;
  readonly up: Vec3;
}

/** A little off the a axis, so that atoms in a row do not hide each other. */
export const FIRST_VIEW: View = { toEye: [1, 0.34, 0.24], up: [0, 0, 1] };

/** Å around the outermost atom's centre. */
const [MARGIN, ARROW_MARGIN] = [1, 1.7];

/** In radii of the structure. */
const EYE_DISTANCE = 3.4;

/** A canvas with a camera that the user can turn. It draws only when something has changed. */
export class Stage {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  /** The controls move this one; the other follows it. */
  private readonly parallel = new OrthographicCamera();
  private readonly perspective = new PerspectiveCamera();
  private readonly controls: TrackballControls;
  private readonly observer = new ResizeObserver(() => {
    if (!this.fitsCanvas()) this.resize();
  });
  private readonly bounds = new Sphere(new Vector3(), 1);
  private readonly halos = new Group();
  private readonly halo = new Mesh(
    new SphereGeometry(1, 32, 20),
    new MeshBasicMaterial({ color: 0xffb300, side: BackSide }),
  );
  private readonly onTurn: (view: View) => void;
  private meshes: CrystalMeshes | undefined;
  private arrows: ArrowMeshes | undefined;
  private hasPerspective = false;
  private frame: number | undefined;

  /** Throws where there is no WebGL. */
  constructor(canvas: HTMLCanvasElement, onTurn: (view: View) => void) {
    const context = canvas.getContext('webgl2', { antialias: true, alpha: true });
    if (context === null) throw new Error('There is no WebGL.');
    this.renderer = new WebGLRenderer({ canvas, context, alpha: true });
    this.onTurn = onTurn;
    const lamp = new DirectionalLight(0xffffff, 1.9);
    lamp.position.set(-0.5, 0.7, 1);
    this.parallel.add(lamp, lamp.target);
    this.scene.add(this.parallel, this.halos, new AmbientLight(0xffffff, 1.25));
    this.controls = new TrackballControls(this.parallel, canvas);
    Object.assign(this.controls, {
      staticMoving: true,
      rotateSpeed: 3,
      panSpeed: 0.5,
      minZoom: 0.2,
      maxZoom: 60,
      keys: [],
    });
    // The page may have scrolled or moved the canvas since it was last measured.
    canvas.addEventListener('pointerenter', this.controls.handleResize.bind(this.controls));
    canvas.addEventListener('pointermove', ({ buttons }) => {
      if (buttons !== 0) this.redraw();
    });
    canvas.addEventListener('wheel', this.redraw.bind(this), { passive: true });
    this.observer.observe(canvas);
  }

  /**
   * Takes the meshes over, and disposes of them when they are replaced. If `isSteady`, the camera stays unless the scene
   * is much changed, so that the frames of a run do not jump and its cell is seen to grow.
   */
  show(
    meshes: CrystalMeshes,
    { positions, cellEdges }: SceneModel,
    { isSteady = false, hasArrows = false } = {},
  ): void {
    this.clear();
    this.meshes = meshes;
    this.scene.add(meshes.group);
    const points = positions.concat(cellEdges.flat(2));
    const [toEye, point] = [this.parallel.position.clone().sub(this.controls.target), new Vector3()];
    const centre = new Box3().setFromArray(points).getCenter(new Vector3());
    let farthest = 0;
    for (let index = 0; index < points.length; index += 3)
      farthest = Math.max(farthest, point.fromArray(points, index).distanceToSquared(centre));
    const radius = Math.sqrt(farthest) + (hasArrows ? ARROW_MARGIN : MARGIN);
    const change = centre.distanceTo(this.bounds.center) + Math.abs(radius - this.bounds.radius);
    if (isSteady && change < radius / 4) {
      this.redraw();
      return;
    }
    this.bounds.set(centre, radius);
    this.look(
      toEye.lengthSq() === 0 ? FIRST_VIEW : { toEye: toEye.toArray(), up: this.parallel.up.toArray() },
    );
  }

  /** On the atoms of `model`, in place of any others. See `ArrowMeshes.draw` for `showsThrough`. */
  showArrows(sets: readonly ScaledArrows[], model: SceneModel, showsThrough: boolean): void {
    const most = sets.length * model.sites.length;
    if (most > (this.arrows?.capacity ?? 0)) {
      this.arrows?.dispose();
      this.arrows = new ArrowMeshes(most);
      this.scene.add(this.arrows.group);
    }
    const radiusOf = (site: number): number => this.meshes?.radiusOf(site) ?? 0;
    this.arrows?.draw(
      sets.map((set) => [set, placeArrows(set, model, radiusOf)]),
      showsThrough,
    );
    this.redraw();
  }

  highlight(atoms: readonly { readonly site: number; readonly position: Vec3 }[]): void {
    this.halos.clear();
    for (const { site, position } of atoms) {
      const halo = this.halo.clone();
      halo.position.set(...position);
      halo.scale.setScalar((this.meshes?.radiusOf(site) ?? 0) + 0.11);
      this.halos.add(halo);
    }
    this.redraw();
  }

  setPerspective(hasPerspective: boolean): void {
    this.hasPerspective = hasPerspective;
    this.redraw();
  }

  look({ toEye, up }: View): void {
    const { parallel, bounds } = this;
    const [along, upward] = orthonormalFrame(toEye, up);
    this.controls.target.copy(bounds.center);
    parallel.position
      .copy(bounds.center)
      .addScaledVector(new Vector3(...along), EYE_DISTANCE * bounds.radius);
    parallel.up.set(...upward);
    this.resize();
  }

  /** Without a factor, so that everything is in sight. */
  zoom(factor?: number): void {
    this.parallel.zoom = factor === undefined ? 1 : Math.min(60, Math.max(0.2, this.parallel.zoom * factor));
    this.resize();
  }

  /** By radians about the screen's vertical and horizontal axes. */
  turn(right: number, up: number): void {
    const camera = this.parallel;
    const offset = camera.position.sub(this.controls.target).applyAxisAngle(camera.up.normalize(), -right);
    const horizontal = new Vector3().crossVectors(camera.up, offset).normalize();
    camera.up.applyAxisAngle(horizontal, up);
    offset.applyAxisAngle(horizontal, up).add(this.controls.target);
    this.redraw();
  }

  /** The atom under a point, in CSS pixels from the canvas's corner. */
  atomAt(x: number, y: number): number | undefined {
    const { clientWidth, clientHeight } = this.renderer.domElement;
    const caster = new Raycaster();
    caster.setFromCamera(new Vector2((2 * x) / clientWidth - 1, 1 - (2 * y) / clientHeight), this.camera());
    return this.meshes?.atomOn(caster.ray);
  }

  /** A PNG of the view on a transparent background, without the selection. */
  picture(longerSide: number): Promise<Blob | null> {
    const canvas = this.renderer.domElement;
    this.halos.visible = false;
    this.renderer.setPixelRatio(longerSide / Math.max(canvas.clientWidth, canvas.clientHeight));
    this.renderer.render(this.scene, this.camera());
    const picture = new Promise<Blob | null>((resolve) => {
      canvas.toBlob(resolve);
    });
    this.halos.visible = true;
    this.resize();
    return picture;
  }

  redraw(): void {
    this.frame ??= requestAnimationFrame(() => {
      this.frame = undefined;
      this.controls.update();
      this.renderer.render(this.scene, this.camera());
      this.onTurn({
        toEye: this.parallel.position.clone().sub(this.controls.target).toArray(),
        up: this.parallel.up.toArray(),
      });
    });
  }

  dispose(): void {
    this.clear();
    this.arrows?.dispose();
    cancelAnimationFrame(this.frame ?? 0);
    this.observer.disconnect();
    for (const resource of [this.controls, this.halo.geometry, this.halo.material, this.renderer])
      resource.dispose();
    // A browser allows only so many contexts, and would otherwise keep this one until it collects garbage.
    this.renderer.forceContextLoss();
  }

  private camera(): OrthographicCamera | PerspectiveCamera {
    const { parallel, perspective } = this;
    if (!this.hasPerspective) return parallel;
    const fov =
      (360 / Math.PI) *
      Math.atan((1.05 * parallel.top) / parallel.zoom / (EYE_DISTANCE * this.bounds.radius));
    Object.assign(perspective, {
      fov,
      aspect: parallel.right / parallel.top,
      near: this.bounds.radius,
      far: parallel.far,
    });
    perspective.position.copy(parallel.position);
    perspective.quaternion.copy(parallel.quaternion);
    perspective.updateProjectionMatrix();
    perspective.updateMatrixWorld();
    return perspective;
  }

  private clear(): void {
    this.meshes?.group.removeFromParent();
    this.meshes?.dispose();
  }

  private fitsCanvas(): boolean {
    const { clientWidth, clientHeight } = this.renderer.domElement;
    const { x, y } = this.renderer.getSize(new Vector2());
    return x === clientWidth && y === clientHeight && this.renderer.getPixelRatio() === devicePixelRatio;
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.renderer.domElement;
    if (width === 0 || height === 0) return;
    // Setting the size clears the canvas, even to the same size.
    if (!this.fitsCanvas()) this.renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    const { radius } = this.bounds;
    const [right, top] = [width, height].map((side) => (radius * side) / Math.min(width, height));
    Object.assign(this.parallel, { left: -right, right, top, bottom: -top, near: 0, far: 10 * radius });
    this.parallel.updateProjectionMatrix();
    this.controls.handleResize();
    this.redraw();
  }
}
