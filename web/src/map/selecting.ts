/** The selection on the map: making it, bringing it into view, and zooming towards it. */

import { computed, effect, untracked } from "@preact/signals";
import { numberAt } from "../basics/packed.ts";
import { type Frame, toPixels } from "../plot/plotly.ts";
import { perProject } from "../project/project.ts";
import { type Place, pick } from "./picking.ts";
import { viewportOf } from "./viewport.ts";

/** Nearer to the edge, the ring around a point is cut. */
const MARGIN_PX = 14;
/** The share of the map that a sight may take when the map has to zoom out for it. */
const SIGHT_SHARE = 0.8;

function isInside({ width, height }: Frame, { left, top }: Place, margin: number): boolean {
  return left >= margin && left <= width - margin && top >= margin && top <= height - margin;
}

function middleOf([start, end = start]: Place[]): Place {
  return { left: (start.left + end.left) / 2, top: (start.top + end.top) / 2 };
}

export const mapSelectionOf = perProject((project) => {
  const { selected, lastPick, select, selectRow } = project.selection;
  const { drawnMap, visibleFrame, isSteered, pan, zoom } = viewportOf(project);

  /** The ends of the selection in pixels: one for a point, two for a sight. */
  const places = computed(() => {
    const points = project.result.value?.shown.points;
    const frame = visibleFrame.value;
    if (!points || !frame || !selected.value) return [];
    return [selected.value.from, selected.value.to]
      .map((index) => toPixels(frame, numberAt(points.x, index), numberAt(points.y, index)))
      .filter(({ left, top }) => Number.isFinite(left + top));
  });

  function centreOn({ width, height }: Frame, { left, top }: Place, factor: number): void {
    pan(width / 2 - left, height / 2 - top);
    zoom(factor, width / 2, height / 2);
  }

  function bringIntoView(frame: Frame, ends: Place[]): void {
    const showsAll = project.view.range.peek() === null && !isSteered.peek();
    if (showsAll || ends.every((end) => isInside(frame, end, MARGIN_PX))) return;
    const [start, end = start] = ends;
    const room = Math.min(frame.width / Math.abs(end.left - start.left), frame.height / Math.abs(end.top - start.top));
    centreOn(frame, middleOf(ends), Math.min(1, SIGHT_SHARE * room));
  }

  // A pick that was made under another tab, or on a line not yet computed, waits for its map.
  let answered: typeof lastPick.value = null;
  effect(() => {
    const [picked, frame, ends] = [lastPick.value, visibleFrame.value, places.value];
    if (picked === answered || !frame || ends.length === 0) return;
    answered = picked;
    if (picked?.by !== "map") untracked(() => bringIntoView(frame, ends));
  });

  function tap(left: number, top: number): void {
    const frame = visibleFrame.peek();
    const figure = drawnMap.peek()?.reply.figure;
    if (!frame || !figure) return;
    const { table, rows } = pick(figure, frame, { left, top });
    // Tapping again goes on to the next of several that lie on one another.
    const current = selected.peek()?.table === table ? rows.indexOf(selected.peek()?.row ?? -1) : -1;
    if (rows.length === 0) select(null, "map");
    else selectRow(table, rows[(current + 1) % rows.length], "map");
  }

  /** For keys and buttons, which have no pointer to aim with. A selection that the user has panned away from is left. */
  function step(factor: number): void {
    const frame = visibleFrame.peek();
    if (!frame) return;
    const aim = places.peek().length > 0 ? middleOf(places.peek()) : null;
    if (aim && factor > 1 && isInside(frame, aim, 0)) centreOn(frame, aim, factor);
    else zoom(factor, frame.width / 2, frame.height / 2);
  }

  return { places, tap, step };
});
