import { signal } from "@preact/signals";
import type { Config, Data, Layout } from "plotly.js";
import { saveFile } from "../basics/download.ts";
import { fromBase64 } from "../basics/packed.ts";
import type { Range } from "../engine/protocol.ts";
import { moveTraces, type Picture } from "./moving.ts";

/** Where a figure's axes lie in its element. */
export interface Frame {
  range: Range;
  left: number;
  top: number;
  width: number;
  height: number;
}

export function toPixels({ range: [xMin, xMax, yMin, yMax], left, top, width, height }: Frame, x: number, y: number) {
  return { left: left + ((x - xMin) / (xMax - xMin)) * width, top: top + ((yMax - y) / (yMax - yMin)) * height };
}

/** Axis units per pixel, to the right and downwards. */
export function pixelSteps({ range: [xMin, xMax, yMin, yMax], width, height }: Frame) {
  return { right: (xMax - xMin) / width, down: (yMin - yMax) / height };
}

/** Plotly has no public way to tell where it has put its axes. */
interface DrawnAxis {
  range: [number, number];
  _offset: number;
  _length: number;
}

export function frameOf(element: HTMLElement): Frame | null {
  const layout = (element as { _fullLayout?: { xaxis?: DrawnAxis; yaxis?: DrawnAxis } })._fullLayout;
  if (!layout?.xaxis || !layout.yaxis) return null;
  const { xaxis: x, yaxis: y } = layout;
  return { range: [...x.range, ...y.range], left: x._offset, top: y._offset, width: x._length, height: y._length };
}

let loaded: typeof import("./bundle.ts").default | undefined;

export async function loadPlotly() {
  // Even a repeated import waits its turn behind other tasks, which would cost a drag its frames.
  loaded ??= (await import("./bundle.ts")).default;
  return loaded;
}

/** How many figures are being drawn just now. */
export const plotsUnderWay = signal(0);

const CONFIG: Partial<Config> = { displayModeBar: false, displaylogo: false, showTips: false, doubleClick: false };

/** What each element shows, once Plotly has finished with it. */
const pictures = new WeakMap<HTMLElement, Picture>();

export async function draw(element: HTMLElement, picture: Picture, isDragged: boolean): Promise<void> {
  const Plotly = await loadPlotly();
  // The next step of a drag is about to reach the engine, which can then work while this one is drawn.
  if (isDragged) await new Promise((resume) => setTimeout(resume, 4));
  if (!element.isConnected) return;
  const before = pictures.get(element);
  pictures.delete(element);
  if (before && moveTraces(element, before, picture)) {
    pictures.set(element, { data: picture.data, layout: before.layout });
    return;
  }
  // Plotly writes into what it is given, so it gets a copy.
  const { data, layout } = structuredClone(picture);
  await Plotly.react(element, data as Data[], layout as Partial<Layout>, CONFIG);
  pictures.set(element, picture);
}

export async function saveImage(element: HTMLElement, format: "svg" | "png", stem: string): Promise<void> {
  const Plotly = await loadPlotly();
  const { clientWidth: width, clientHeight: height } = element;
  const address = await Plotly.toImage(element, { format, width, height, scale: format === "png" ? 3 : 1 });
  const content = address.slice(address.indexOf(",") + 1);
  const file = `${stem}.${format}`;
  if (format === "svg") saveFile(file, "image/svg+xml", decodeURIComponent(content));
  else saveFile(file, "image/png", fromBase64(content));
}
