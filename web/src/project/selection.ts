/** The one selection that a project's map, tables and text share. */

import type { Transaction } from "@codemirror/state";
import { batch, computed, type ReadonlySignal, signal } from "@preact/signals";
import { numberAt, unpack } from "../basics/packed.ts";
import type { Settings, Shown, Table } from "../engine/protocol.ts";
import { sameLine } from "./changes.ts";
import type { Result } from "./outcome.ts";
import { isByUser, isUndoOrRedo, type ProjectText } from "./text.ts";
import type { ProjectView, Selection } from "./view.ts";
import { wordsOf } from "./words.ts";

export interface Selected {
  table: Table["id"];
  row: number;
  /** Counted in the text of the result. */
  line: number;
  /** Indices into `Shown.points`; `to` is -1 for a point. */
  from: number;
  to: number;
}

/** Where the user made a selection. The other places then bring it into view. */
export type Picker = "text" | "map" | "table" | "elsewhere";

export function tableOf(shown: Shown, id: Table["id"]): Table | undefined {
  return shown.tables.find((table) => table.id === id);
}

function describe(table: Table | undefined, row: number): Selected | null {
  if (!table || row < 0 || row >= table.length) return null;
  const { id, lines, from, to } = table;
  return { table: id, row, line: numberAt(lines, row), from: numberAt(from, row), to: numberAt(to, row) };
}

/** A handle's place is a pair of coordinates, and belongs to the point that it was set for. */
export function withoutHandles(values: Settings): Settings {
  return Object.fromEntries(Object.entries(values).filter(([, value]) => !Array.isArray(value)));
}

export function createSelection(text: ProjectText, view: ProjectView, result: ReadonlySignal<Result | null>) {
  /** A new object for each pick, also of the same thing again. */
  const lastPick = signal<{ by: Picker } | null>(null);
  /** Which of the observations on its line the selection is. Unlike its row, that holds when rows are added. */
  let placeInLine: number | null = null;

  function resolve({ shown, text: source }: Result, { point, line, row }: Selection): Selected | null {
    const observations = tableOf(shown, "observations");
    const points = tableOf(shown, "points");
    const lineThen = line === undefined ? null : sameLine(line, text.doc.value, source);
    if (lineThen !== null && observations) {
      const lines = unpack(observations.lines);
      const first = lines.indexOf(lineThen);
      const wanted = placeInLine === null ? (row ?? first) : first + placeInLine;
      const found = describe(observations, lines[wanted] === lineThen ? wanted : first);
      if (found) return found;
    }
    const index = point === undefined ? -1 : shown.points.names.indexOf(point);
    return points && index >= 0 ? describe(points, unpack(points.from).indexOf(index)) : null;
  }

  const selected = computed(() =>
    result.value && view.selection.value ? resolve(result.value, view.selection.value) : null,
  );

  const adjustedNames = computed(() => {
    const points = result.value?.shown.points;
    return points ? points.names.filter((_, index) => numberAt(points.adjusted, index) === 1) : [];
  });

  /** The adjusted point that was selected last, or else the first. */
  const studyPoint = computed(() => {
    const chosen = view.point.value;
    return chosen !== null && adjustedNames.value.includes(chosen) ? chosen : (adjustedNames.value[0] ?? null);
  });

  function dropHandles(): void {
    const views = Object.entries(view.settings.peek());
    view.settings.value = Object.fromEntries(views.map(([id, values]) => [id, withoutHandles(values)]));
  }

  function select(wanted: Selection | null, by: Picker = "elsewhere", place: number | null = null): void {
    batch(() => {
      placeInLine = place;
      view.selection.value = wanted;
      const point = selected.peek()?.table === "points" ? wanted?.point : undefined;
      if (point !== undefined && adjustedNames.peek().includes(point)) {
        if (point !== studyPoint.peek()) dropHandles();
        view.point.value = point;
      }
      lastPick.value = { by };
      if (by !== "text") revealInText(false);
    });
  }

  function selectRow(id: Table["id"], row: number, by: Picker): void {
    const shownResult = result.peek();
    const table = shownResult && tableOf(shownResult.shown, id);
    const found = table && describe(table, row);
    if (!shownResult || !table || !found) return;
    const line = sameLine(found.line, shownResult.text, text.doc.peek());
    if (id === "points") select({ point: shownResult.shown.points.names[found.from] ?? "" }, by);
    else select(line === null ? null : { line, row }, by, row - unpack(table.lines).indexOf(found.line));
  }

  function revealInText(focus: boolean): void {
    const [found, source] = [selected.peek(), result.peek()?.text];
    if (found && source) text.revealLine(found.line, focus, source);
  }

  function followLine({ startState, newDoc }: Transaction): void {
    const { line, ...rest } = view.selection.peek() ?? {};
    if (line === undefined) return;
    const now = sameLine(line, startState.doc, newDoc);
    if (now !== line) view.selection.value = now === null ? null : { ...rest, line: now };
  }

  /** A comment or an empty line leaves the selection where it is. */
  function followCursor({ state }: Transaction): void {
    const line = state.doc.lineAt(state.selection.main.head);
    const point = wordsOf(line.text).find((word) => word.kind === "name")?.text;
    if (point !== undefined) select({ line: line.number, point }, "text");
  }

  text.listen((transaction) => {
    if (transaction.docChanged) followLine(transaction);
    const movesCursor = transaction.docChanged || transaction.selection;
    if (movesCursor && isByUser(transaction) && !isUndoOrRedo(transaction)) followCursor(transaction);
  });

  return { selected, lastPick, adjustedNames, studyPoint, select, selectRow, revealInText };
}
