/** Pan, wheel, pinch and keys. They are ours because Plotly has no pinch and no keys, and is slow on large maps. */

export interface Steering {
  /** Moves the picture by so many pixels. */
  pan: (right: number, down: number) => void;
  /** Enlarges the picture about a place in the element. */
  zoom: (factor: number, left: number, top: number) => void;
  /** Enlarges it where there is no pointer to say about which place. */
  step: (factor: number) => void;
  tap: (left: number, top: number) => void;
  fit: () => void;
}

const CLICK_SLACK_PX = 4;
const KEY_PAN_PX = 60;
export const ZOOM_STEP = 1.5;

function centreAndSpread(pointers: Map<number, PointerEvent>) {
  const [first, second = first] = [...pointers.values()];
  return {
    x: (first.clientX + second.clientX) / 2,
    y: (first.clientY + second.clientY) / 2,
    spread: Math.hypot(first.clientX - second.clientX, first.clientY - second.clientY),
  };
}

/** Listens until `signal` aborts. */
export function listenForGestures(element: HTMLElement, steering: Steering, signal: AbortSignal): void {
  const pointers = new Map<number, PointerEvent>();
  let panning = false;

  function inElement(x: number, y: number): [number, number] {
    const { left, top } = element.getBoundingClientRect();
    return [x - left, y - top];
  }

  function onPointerDown(event: PointerEvent) {
    const target = event.target as Element;
    if (event.isPrimary) pointers.clear();
    // A second finger may land on the cover that Plotly lays over the page at the first.
    const isOurs = pointers.size > 0 || (element.contains(target) && !target.closest("button"));
    if (event.button !== 0 || !isOurs) return;
    panning = pointers.size > 0;
    pointers.set(event.pointerId, event);
  }

  function onPointerMove(event: PointerEvent) {
    const last = pointers.get(event.pointerId);
    if (!last) return;
    panning ||= Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY) > CLICK_SLACK_PX;
    if (!panning) return;
    const before = centreAndSpread(pointers);
    pointers.set(event.pointerId, event);
    const after = centreAndSpread(pointers);
    steering.pan(after.x - before.x, after.y - before.y);
    if (before.spread > 0 && after.spread > 0)
      steering.zoom(after.spread / before.spread, ...inElement(after.x, after.y));
  }

  function onPointerEnd(event: PointerEvent) {
    const tapped = pointers.delete(event.pointerId) && !panning && event.type === "pointerup";
    if (tapped) steering.tap(...inElement(event.clientX, event.clientY));
  }

  function onWheel(event: WheelEvent) {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30);
    // A touchpad's pinch arrives as a wheel with Ctrl, in much smaller steps.
    const exponent = Math.min(0.5, Math.max(-0.5, -pixels / (event.ctrlKey ? 100 : 400)));
    steering.zoom(Math.exp(exponent), ...inElement(event.clientX, event.clientY));
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.target !== element || event.ctrlKey || event.metaKey || event.altKey) return;
    const command = {
      ArrowLeft: () => steering.pan(KEY_PAN_PX, 0),
      ArrowRight: () => steering.pan(-KEY_PAN_PX, 0),
      ArrowUp: () => steering.pan(0, KEY_PAN_PX),
      ArrowDown: () => steering.pan(0, -KEY_PAN_PX),
      "+": () => steering.step(ZOOM_STEP),
      "=": () => steering.step(ZOOM_STEP),
      "-": () => steering.step(1 / ZOOM_STEP),
      "0": steering.fit,
    }[event.key];
    if (!command) return;
    event.preventDefault();
    command();
  }

  element.addEventListener("wheel", onWheel, { signal, passive: false });
  element.addEventListener("keydown", onKeyDown, { signal });
  window.addEventListener("pointerdown", onPointerDown, { signal });
  window.addEventListener("pointermove", onPointerMove, { signal });
  window.addEventListener("pointerup", onPointerEnd, { signal });
  window.addEventListener("pointercancel", onPointerEnd, { signal });
}
