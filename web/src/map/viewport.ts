/** Which part of the plan is on the screen. A gesture moves the old picture at once; the new one follows. */

import { computed, effect, signal } from "@preact/signals";
import type { MapReply, MapRequest, Range } from "../engine/protocol.ts";
import { type Frame, pixelSteps } from "../plot/plotly.ts";
import { perProject } from "../project/project.ts";

const GESTURE_PAUSE_MS = 90;
const NARROWEST_SPAN = 1e-3;
const WIDEST_SPAN = 1e9;

export const viewportOf = perProject(({ view }) => {
  /** What Plotly has drawn. */
  const drawnMap = signal<{ request: MapRequest; reply: MapReply } | null>(null);
  const steeredRange = signal<Range | null>(null);
  /** The picture on the screen has been moved by a gesture, and not yet drawn anew. */
  const isSteered = computed(() => steeredRange.value !== null);
  let pauseTimer: number | undefined;

  const drawnFrame = computed((): Frame | null => {
    if (!drawnMap.value) return null;
    const { request, reply } = drawnMap.value;
    return { range: reply.range, left: 0, top: 0, width: request.width, height: request.height };
  });

  const visibleFrame = computed((): Frame | null => {
    const range = steeredRange.value;
    const ahead = range !== null && range !== drawnMap.value?.request.range;
    return drawnFrame.value && ahead ? { ...drawnFrame.value, range } : drawnFrame.value;
  });

  effect(() => {
    if (steeredRange.value === drawnMap.value?.request.range) steeredRange.value = null;
  });

  function steer(range: Range): void {
    steeredRange.value = range;
    clearTimeout(pauseTimer);
    pauseTimer = window.setTimeout(() => {
      view.range.value = range;
    }, GESTURE_PAUSE_MS);
  }

  function pan(right: number, down: number): void {
    const frame = visibleFrame.peek();
    if (!frame) return;
    const [xMin, xMax, yMin, yMax] = frame.range;
    const steps = pixelSteps(frame);
    steer([xMin - right * steps.right, xMax - right * steps.right, yMin - down * steps.down, yMax - down * steps.down]);
  }

  function zoom(factor: number, left: number, top: number): void {
    const frame = visibleFrame.peek();
    if (!frame) return;
    const [xMin, xMax, yMin, yMax] = frame.range;
    const span = (xMax - xMin) / factor;
    if (factor > 1 ? span < NARROWEST_SPAN : span > WIDEST_SPAN) return;
    const steps = pixelSteps(frame);
    const x = xMin + left * steps.right;
    const y = yMax + top * steps.down;
    steer([x + (xMin - x) / factor, x + (xMax - x) / factor, y + (yMin - y) / factor, y + (yMax - y) / factor]);
  }

  function fit(): void {
    clearTimeout(pauseTimer);
    steeredRange.value = null;
    view.range.value = null;
  }

  return { drawnMap, isSteered, drawnFrame, visibleFrame, pan, zoom, fit };
});
