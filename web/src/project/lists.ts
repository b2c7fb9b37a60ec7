/** The lists and equations that were typed into views. They lie among the settings, but they are work, like the text. */

import { batch } from "@preact/signals";
import { recordOf } from "../basics/shapes.ts";
import { changeSettings, type ProjectView, type SettingsByView } from "./view.ts";

/** By view id and control id. */
export type Lists = { [view: string]: { [control: string]: string } };

/** Text of several words or numbers. A single one is a setting like any other. */
export const isList = (value: unknown): value is string => typeof value === "string" && /[\s,;]/.test(value.trim());

export function listsOf(settings: SettingsByView = {}): Lists {
  const byKey = ([a]: [string, unknown], [b]: [string, unknown]) => (a < b ? -1 : 1);
  const views = Object.entries(settings).flatMap(([view, values]): [string, unknown][] => {
    const lists = Object.entries(recordOf(values)).filter(([, value]) => isList(value));
    return lists.length > 0 ? [[view, Object.fromEntries(lists.sort(byKey))]] : [];
  });
  return Object.fromEntries(views.sort(byKey)) as Lists;
}

export function eachList(lists: Lists): { view: string; control: string; text: string }[] {
  return Object.entries(lists).flatMap(([view, values]) =>
    Object.entries(values).map(([control, text]) => ({ view, control, text })),
  );
}

export const hasLists = (lists: Lists): boolean => Object.keys(lists).length > 0;

export const areSameLists = (a: Lists, b: Lists): boolean => JSON.stringify(a) === JSON.stringify(b);

/** Other lists stay as they are. */
export function putLists(view: ProjectView, lists: Lists): void {
  batch(() => {
    for (const [id, values] of Object.entries(lists)) changeSettings(view, id, values);
  });
}
