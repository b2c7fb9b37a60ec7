import { unpack } from "../basics/packed.ts";
import { isRecord } from "../basics/shapes.ts";
import type { Figure, Json, Packed, Table } from "../engine/protocol.ts";
import { type Frame, toPixels } from "../plot/plotly.ts";

const POINT_REACH_PX = 14;
const SIGHT_REACH_PX = 8;

export interface Place {
  left: number;
  top: number;
}

function numbers(value: Json | undefined): ArrayLike<number> {
  if (Array.isArray(value)) return value.map((entry) => (typeof entry === "number" ? entry : Number.NaN));
  return isRecord(value) ? unpack(value as unknown as Packed) : [];
}

function distanceToSegment(place: Place, start: Place, end: Place): number {
  const right = end.left - start.left;
  const down = end.top - start.top;
  const along = ((place.left - start.left) * right + (place.top - start.top) * down) / (right ** 2 + down ** 2 || 1);
  const share = Math.min(1, Math.max(0, along));
  return Math.hypot(start.left + share * right - place.left, start.top + share * down - place.top);
}

/** The nearest rows of a table within reach. Several observations may lie along one sight. */
function nearestRows(figure: Figure, table: Table["id"], frame: Frame, place: Place, reach: number): number[] {
  const distances = new Map<number, number>();
  for (const trace of figure.data) {
    if (!isRecord(trace) || trace.meta !== table) continue;
    const [x, y, rows] = [numbers(trace.x), numbers(trace.y), numbers(trace.customdata)];
    const joined = String(trace.mode).includes("lines");
    for (let index = 0; index < x.length; index++) {
      const start = toPixels(frame, x[index], y[index]);
      const end = joined ? toPixels(frame, x[index + 1], y[index + 1]) : start;
      const distance = distanceToSegment(place, start, end);
      if (rows[index] >= 0 && distance < (distances.get(rows[index]) ?? reach)) distances.set(rows[index], distance);
    }
  }
  const least = [...distances.values()].reduce((a, b) => Math.min(a, b), reach);
  return [...distances].filter(([, distance]) => distance < least + 0.5).map(([row]) => row);
}

/** Plotly itself finds only vertices, and a sight must answer along its whole length. */
export function pick(figure: Figure, frame: Frame, place: Place): { table: Table["id"]; rows: number[] } {
  const points = nearestRows(figure, "points", frame, place, POINT_REACH_PX);
  if (points.length > 0) return { table: "points", rows: points };
  return { table: "observations", rows: nearestRows(figure, "observations", frame, place, SIGHT_REACH_PX) };
}
