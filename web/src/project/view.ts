/** What the user is looking at. It travels with the project in links and in the browser's store. */

import { signal } from "@preact/signals";
import { isNumber, recordOf } from "../basics/shapes.ts";
import type { MapRequest, Range, Settings, ViewEntry } from "../engine/protocol.ts";

export const TABS = ["map", "study", "quality", "tools", "report"] as const;
export type Tab = (typeof TABS)[number];
export type Group = ViewEntry["group"];

const GROUPS: Group[] = ["study", "quality", "tools"];
const COLOURINGS: MapRequest["colouring"][] = ["plain", "residual", "redundancy"];

export type SettingsByView = { [view: string]: Settings };

export interface Lesson {
  id: string;
  step: number;
}

/** A point by name, or whatever stands on a line of the text. `row` tells apart observations that share a line. */
export interface Selection {
  point?: string;
  line?: number;
  row?: number;
}

/** A stored format: fields may be added, and none may change its meaning. All are optional. */
export interface ViewState {
  tab?: Tab;
  /** The chosen view's id in each tab. */
  views?: { [group in Group]?: string };
  /** The point of the Point study. */
  point?: string;
  selection?: Selection;
  settings?: SettingsByView;
  range?: Range;
  magnification?: number;
  colouring?: MapRequest["colouring"];
  /** The point studies in the report. */
  studies?: { id: string; point: string }[];
  lesson?: Lesson;
}

function rangeOf(value: unknown): Range | null {
  if (!Array.isArray(value) || value.length !== 4 || !value.every(isNumber)) return null;
  const [xMin, xMax, yMin, yMax] = value as Range;
  return xMin < xMax && yMin < yMax ? [xMin, xMax, yMin, yMax] : null;
}

function selectionOf(value: unknown): Selection | null {
  const { point, line, row } = recordOf(value);
  if (typeof point !== "string" && !isNumber(line)) return null;
  return {
    ...(typeof point === "string" && { point }),
    ...(isNumber(line) && { line }),
    ...(isNumber(row) && { row }),
  };
}

/** The state may come from a stranger's link, so whatever has not the expected shape falls back to its default. */
export function createView(stored: unknown) {
  const state = recordOf(stored);
  const views = recordOf(state.views);
  const { id, step } = recordOf(state.lesson);
  const chosen = GROUPS.filter((group) => typeof views[group] === "string").map((group) => [group, views[group]]);
  const settings = Object.entries(recordOf(state.settings)).map(([view, values]) => [view, recordOf(values)]);
  const studies = (Array.isArray(state.studies) ? state.studies : [])
    .map(recordOf)
    .flatMap(({ id, point }) => (typeof id === "string" && typeof point === "string" ? [{ id, point }] : []));
  return {
    tab: signal<Tab>(TABS.find((name) => name === state.tab) ?? "map"),
    views: signal<NonNullable<ViewState["views"]>>(Object.fromEntries(chosen)),
    point: signal(typeof state.point === "string" ? state.point : null),
    selection: signal(selectionOf(state.selection)),
    settings: signal<SettingsByView>(Object.fromEntries(settings)),
    range: signal(rangeOf(state.range)),
    magnification: signal(isNumber(state.magnification) && state.magnification > 0 ? state.magnification : null),
    colouring: signal(COLOURINGS.find((name) => name === state.colouring) ?? "plain"),
    studies: signal(studies),
    lesson: signal<Lesson | null>(typeof id === "string" && isNumber(step) ? { id, step } : null),
  };
}

export type ProjectView = ReturnType<typeof createView>;

/** Leaves out what is at its default, which keeps links short. */
export function captureView(view: ProjectView): ViewState {
  const filled = <Value extends object>(value: Value) => (Object.keys(value).length > 0 ? value : null);
  const state = {
    tab: view.tab.value === "map" ? null : view.tab.value,
    views: filled(view.views.value),
    point: view.point.value,
    selection: view.selection.value,
    settings: filled(view.settings.value),
    range: view.range.value,
    magnification: view.magnification.value,
    colouring: view.colouring.value === "plain" ? null : view.colouring.value,
    studies: filled(view.studies.value),
    lesson: view.lesson.value,
  };
  return Object.fromEntries(Object.entries(state).filter(([, value]) => value !== null));
}

export function changeSettings({ settings }: ProjectView, id: string, change: Settings): void {
  settings.value = { ...settings.peek(), [id]: { ...settings.peek()[id], ...change } };
}

/** Keeps those of a view's settings that pass the test. */
export function filterSettings({ settings }: ProjectView, id: string, keeps: (control: string) => boolean): void {
  const { [id]: values = {}, ...others } = settings.peek();
  const kept = Object.entries(values).filter(([control]) => keeps(control));
  settings.value = kept.length > 0 ? { ...others, [id]: Object.fromEntries(kept) } : others;
}
