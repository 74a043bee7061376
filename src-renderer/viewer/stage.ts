import {
  AmbientLight,
  DirectionalLight,
  OrthographicCamera,
  Raycaster,
  Scene,
  Sphere,
  Vector2,
  Vector3,
  WebGLRenderer,
} from 'three';
import { TrackballControls } from 'three/addons/controls/TrackballControls.js';
import type { Structure } from '../../src-main/chem/structure.ts';
import { CrystalMeshes, type SiteColors } from './crystal-meshes.ts';
import type { SceneModel } from './scene-model.ts';

/** A little off the a axis, so that atoms in a row do not hide each other. */
const FIRST_DIRECTION = new Vector3(1, 0.34, 0.24).normalize();

/** Å around the outermost atom's centre. */
const MARGIN = 0.9;

/** A canvas with a camera that the user can turn. It draws only when something has changed. */
export class Stage {
  private readonly renderer: WebGLRenderer;
  private readonly scene = new Scene();
  private readonly camera = new OrthographicCamera();
  private readonly controls: TrackballControls;
  private readonly observer = new ResizeObserver(this.resize.bind(this));
  private readonly bounds = new Sphere(new Vector3(), 1);
  private meshes: CrystalMeshes | undefined;
  private isStale = true;

  /** Throws where there is no WebGL. */
  constructor(canvas: HTMLCanvasElement) {
    this.renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    const lamp = new DirectionalLight(0xffffff, 1.9);
    lamp.position.set(-0.5, 0.7, 1);
    this.camera.add(lamp, lamp.target);
    this.scene.add(this.camera, new AmbientLight(0xffffff, 1.25));
    this.controls = new TrackballControls(this.camera, canvas);
    Object.assign(this.controls, {
      staticMoving: true,
      rotateSpeed: 3,
      panSpeed: 0.5,
      minZoom: 0.2,
      maxZoom: 60,
      keys: [],
    });
    this.controls.addEventListener('change', () => (this.isStale = true));
    this.observer.observe(canvas);
    this.renderer.setAnimationLoop(() => {
      this.controls.update();
      if (this.isStale) this.renderer.render(this.scene, this.camera);
      this.isStale = false;
    });
  }

  show(structure: Structure, model: SceneModel): void {
    this.clear();
    this.meshes = new CrystalMeshes(structure, model);
    this.scene.add(this.meshes.group);
    const points = [...model.atoms.map(({ position }) => position), ...model.cellEdges.flat()];
    this.bounds.setFromPoints(points.map((point) => new Vector3(...point))).radius += MARGIN;
    this.resize();
  }

  paint(siteColors: SiteColors): void {
    this.meshes?.paint(siteColors);
    this.isStale = true;
  }

  resetView(): void {
    const { camera, bounds } = this;
    this.controls.target.copy(bounds.center);
    camera.position.copy(bounds.center).addScaledVector(FIRST_DIRECTION, 3 * bounds.radius);
    camera.up.set(0, 0, 1).projectOnPlane(FIRST_DIRECTION).normalize();
    camera.zoom = 1;
    this.resize();
  }

  /** By radians about the screen's vertical and horizontal axes. */
  turn(right: number, up: number): void {
    const { camera } = this;
    const offset = camera.position.sub(this.controls.target).applyAxisAngle(camera.up.normalize(), -right);
    const horizontal = new Vector3().crossVectors(camera.up, offset).normalize();
    camera.up.applyAxisAngle(horizontal, up);
    offset.applyAxisAngle(horizontal, up).add(this.controls.target);
  }

  /** The site under a point, in CSS pixels from the canvas's corner. */
  siteAt(x: number, y: number): number | undefined {
    const { meshes } = this;
    if (meshes === undefined) return undefined;
    const { clientWidth, clientHeight } = this.renderer.domElement;
    const ray = new Raycaster();
    ray.setFromCamera(new Vector2((2 * x) / clientWidth - 1, 1 - (2 * y) / clientHeight), this.camera);
    return ray
      .intersectObject(meshes.group)
      .flatMap((hit) => meshes.siteOf(hit) ?? [])
      .at(0);
  }

  dispose(): void {
    this.clear();
    this.observer.disconnect();
    this.controls.dispose();
    this.renderer.setAnimationLoop(null);
    this.renderer.dispose();
    // A browser allows only so many contexts, and would otherwise keep this one until it collects garbage.
    this.renderer.forceContextLoss();
  }

  private clear(): void {
    this.meshes?.group.removeFromParent();
    this.meshes?.dispose();
  }

  private resize(): void {
    const { clientWidth: width, clientHeight: height } = this.renderer.domElement;
    if (width === 0 || height === 0) return;
    this.renderer.setPixelRatio(devicePixelRatio);
    this.renderer.setSize(width, height, false);
    const { radius } = this.bounds;
    const [right, top] = [width, height].map((side) => (radius * side) / Math.min(width, height));
    Object.assign(this.camera, { left: -right, right, top, bottom: -top, near: 0, far: 10 * radius });
    this.camera.updateProjectionMatrix();
    this.controls.handleResize();
    this.isStale = true;
  }
}
