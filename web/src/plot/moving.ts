/**
 * Moves the lines and points of a drawn figure and leaves the rest of it alone, for sliders and drags.
 * Plotly's public calls rebuild the axes and every trace, which takes several times as long. This reaches into the
 * pinned version's internals; a browser test compares its picture with that of a full redraw.
 */

import { unpack } from "../basics/packed.ts";
import { isRecord } from "../basics/shapes.ts";
import type { Figure, Json, Packed } from "../engine/protocol.ts";

export type Picture = Pick<Figure, "data" | "layout">;
type Trace = { [key: string]: Json };

const MOVABLE = ["x", "y", "text", "textposition", "hovertext", "customdata"];

interface DrawnTrace {
  [key: string]: unknown;
  _module: {
    calc(plot: DrawnPlot, trace: DrawnTrace): object[];
    plot(plot: DrawnPlot, axes: unknown, traces: object[][], layer: unknown, transition: object): void;
  };
}

interface DrawnPlot {
  data: { [key: string]: unknown }[];
  calcdata: object[][];
  _fullData: DrawnTrace[];
  _fullLayout: {
    xaxis: { autorange: unknown; type: string; _length: number };
    yaxis: { autorange: unknown; type: string; _length: number };
    _plots: { xy?: { plot: { select(selector: string): unknown } } };
  };
}

const same = (a: unknown, b: unknown) => JSON.stringify(a) === JSON.stringify(b);

/** Null for anything but a flat array. */
function arrayOf(value: Json | undefined): ArrayLike<unknown> | null {
  if (Array.isArray(value)) return value;
  const isFlatPacked = isRecord(value) && ["f8", "i4"].includes(String(value.dtype)) && !value.shape;
  return isFlatPacked ? unpack(value as unknown as Packed) : null;
}

const textColours = ({ textfont }: Trace) => (isRecord(textfont) ? arrayOf(textfont.color) : null);

/** Everything about a trace that moving cannot change. */
function fixedPart(trace: Trace): Trace {
  const emptied = MOVABLE.filter((key) => arrayOf(trace[key])).map((key): [string, Json] => [key, []]);
  if (textColours(trace)) emptied.push(["textfont", { ...(trace.textfont as Trace), color: [] }]);
  return { ...trace, ...Object.fromEntries(emptied) };
}

const lengthOf = (trace: Trace) => Math.min(arrayOf(trace.x)?.length ?? 0, arrayOf(trace.y)?.length ?? 0);

function canMove(drawn: DrawnTrace, before: Trace, after: Trace): boolean {
  const isPlain = drawn.type === "scatter" && drawn.xaxis === "x" && drawn.yaxis === "y" && drawn.visible === true;
  const standsAlone = !drawn.zorder && !drawn.stackgroup && !drawn._prevtrace && !drawn._nexttrace;
  return isPlain && standsAlone && "mode" in after && lengthOf(after) > 0 && same(fixedPart(before), fixedPart(after));
}

function withoutRanges(layout: Picture["layout"]): Picture["layout"] {
  const bare = (axis: Json) => (isRecord(axis) ? { ...axis, range: null } : axis);
  return { ...layout, xaxis: bare(layout.xaxis), yaxis: bare(layout.yaxis) };
}

/** A fitted range changes a little with every edit. Less than a quarter of a pixel is not worth new axes. */
function staysPut(before: Json, after: Json, lengthPx: number): boolean {
  const [old, wanted] = [before, after].map((axis) => (isRecord(axis) ? (axis.range as number[]) : undefined));
  if (!old || !wanted) return false;
  const slack = (0.25 * Math.abs(old[1] - old[0])) / lengthPx;
  return old.every((end, index) => Math.abs(end - wanted[index]) <= slack);
}

/** Returns false, with nothing touched, where the figure needs a full redraw. Otherwise it keeps its old layout. */
export function moveTraces(element: HTMLElement, before: Picture, after: Picture): boolean {
  const plot = element as unknown as DrawnPlot;
  const axes = plot._fullLayout?._plots.xy;
  if (!axes || before.data.length !== after.data.length) return false;
  if (!same(withoutRanges(before.layout), withoutRanges(after.layout))) return false;
  for (const name of ["xaxis", "yaxis"] as const) {
    const { autorange, type, _length } = plot._fullLayout[name];
    if (autorange || type !== "linear" || !staysPut(before.layout[name], after.layout[name], _length)) return false;
  }

  const [old, wanted] = [before.data as Trace[], after.data as Trace[]];
  const changed = [...wanted.keys()].filter((index) => !same(old[index], wanted[index]));
  if (!changed.every((index) => canMove(plot._fullData[index], old[index], wanted[index]))) return false;

  for (const index of changed) {
    const trace = plot._fullData[index];
    for (const key of MOVABLE) {
      const values = arrayOf(wanted[index][key]);
      if (!values) continue;
      plot.data[index][key] = values;
      if (key in trace) trace[key] = values;
    }
    const color = textColours(wanted[index]);
    if (color) for (const { textfont } of [plot.data[index], trace]) Object.assign(textfont ?? {}, { color });
    trace._length = lengthOf(wanted[index]);
    const points = trace._module.calc(plot, trace);
    Object.assign(points[0], { t: {}, trace });
    plot.calcdata[index] = points;
    // With a transition, Plotly keeps the traces that it is not given.
    trace._module.plot(plot, axes, [points], axes.plot.select(".scatterlayer"), { duration: 0 });
  }
  return true;
}
