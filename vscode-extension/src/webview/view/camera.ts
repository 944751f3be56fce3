import { select } from "d3-selection";
import "d3-transition";
import { type D3ZoomEvent, zoom, zoomIdentity, type ZoomTransform } from "d3-zoom";
import type { Point } from "../../shared/protocol";
import { type Box, boxAround } from "../layout/geometry";
import { Store } from "../store";
import type { Frame, Size } from "./framing";

const GLIDE_MS = 280;
/** Below this scale, the fault's glow stops shrinking with the net. */
const FAR = 0.4;

/** Pan and zoom, by the user's hand or ours. */
export class Camera extends Store {
  /** Whether the user has moved the picture since we last did. */
  isTouched = false;
  /** The point of the scene that the user is working at. */
  attention: Point | undefined;
  /** Whether a drag with the main button is the camera's. */
  mayPan: () => boolean = () => true;
  transform: ZoomTransform = zoomIdentity;

  private readonly behavior = zoom<SVGSVGElement, unknown>().scaleExtent([0.01, 4]).clickDistance(4);
  private svg: SVGSVGElement | undefined;

  attach(svg: SVGSVGElement, layer: SVGGElement): void {
    this.svg = svg;
    this.behavior.on("zoom", ({ transform, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      this.transform = transform;
      this.isTouched ||= Boolean(sourceEvent);
      layer.setAttribute("transform", transform.toString());
      layer.toggleAttribute("data-far", transform.k < FAR);
      this.changed();
    });
    this.behavior.filter(
      ({ type, button }: MouseEvent) => type === "wheel" || button === 1 || (!button && this.mayPan()),
    );
    this.behavior.on("start end", ({ type, sourceEvent }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      layer.toggleAttribute("data-gliding", type === "start" && !sourceEvent);
    });
    select(svg).call(this.behavior).on("dblclick.zoom", null);
  }

  /** Returns the function that ends the subscription. */
  onResize(listener: () => void): () => void {
    let before = this.size;
    const observer = new ResizeObserver(() => {
      if (before.width !== this.size.width || before.height !== this.size.height) {
        before = this.size;
        listener();
      }
    });
    if (this.svg) {
      observer.observe(this.svg);
    }
    return () => observer.disconnect();
  }

  /** The point that a new layout should leave where it is. */
  get focus(): Point {
    return this.attention ?? this.frame.center;
  }

  /** Where the picture is in the window. */
  get viewport(): Box {
    return this.svg?.getBoundingClientRect() ?? { x: 0, y: 0, ...this.size };
  }

  /** The point of the scene under a point of the window. */
  toScene(point: Point): Point {
    const corner = this.viewport;
    const [x, y] = this.transform.invert([point.x - corner.x, point.y - corner.y]);
    return { x, y };
  }

  get size(): Size {
    return { width: Math.max(this.svg?.clientWidth ?? 0, 1), height: Math.max(this.svg?.clientHeight ?? 0, 1) };
  }

  get frame(): Frame {
    const [x, y] = this.transform.invert([this.size.width / 2, this.size.height / 2]);
    return { center: { x, y }, scale: this.transform.k };
  }

  /** The part of the scene that is in sight. */
  get sight(): Box {
    const { center, scale } = this.frame;
    return boxAround(center, this.size.width / scale, this.size.height / scale);
  }

  onScreen({ x, y, width, height }: Box): Box {
    const { k } = this.transform;
    return { x: this.transform.applyX(x), y: this.transform.applyY(y), width: width * k, height: height * k };
  }

  show({ center, scale }: Frame, glides: boolean): void {
    if (this.svg === undefined) {
      return;
    }
    const { width, height } = this.size;
    const transform = zoomIdentity
      .translate(width / 2, height / 2)
      .scale(scale)
      .translate(-center.x, -center.y);
    const isStill = !glides || document.body.classList.contains("vscode-reduce-motion");
    const svg = select(this.svg);
    this.behavior.transform(isStill ? svg.interrupt() : svg.transition().duration(GLIDE_MS), transform);
  }

  zoomBy(factor: number): void {
    const [least, most] = this.behavior.scaleExtent();
    this.isTouched = true;
    this.show({ ...this.frame, scale: Math.min(Math.max(this.frame.scale * factor, least), most) }, true);
  }

  panTo(center: Point): void {
    this.isTouched = true;
    this.show({ ...this.frame, center }, false);
  }
}
