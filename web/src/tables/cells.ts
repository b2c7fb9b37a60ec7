/** Formats, sorts and filters a table that the engine sent by columns. */

import { numberAt, unpack } from "../basics/packed.ts";
import type { Column, Shown, Table } from "../engine/protocol.ts";

export interface Sorting {
  key: string;
  descending: boolean;
}

const collator = new Intl.Collator("en", { numeric: true });

function formatNumber(value: number, decimals: number): string {
  const digits = value.toFixed(decimals);
  return Number(digits) === 0 ? digits.replace("-", "") : digits;
}

/** Rounds once, in units of the last digit, so that 59.96" carries into the minutes. */
function formatDms(degrees: number, decimals: number): string {
  const perSecond = 10 ** decimals;
  const units = Math.round(Math.abs(degrees) * 3600 * perSecond);
  const minutes = Math.floor(units / (60 * perSecond));
  const seconds = ((units % (60 * perSecond)) / perSecond).toFixed(decimals).padStart(decimals ? decimals + 3 : 2, "0");
  const sign = degrees < 0 && units > 0 ? "-" : "";
  return `${sign}${Math.floor(minutes / 60)}-${String(minutes % 60).padStart(2, "0")}-${seconds}`;
}

export function cellText(column: Column, row: number): string {
  if (column.type === "text") return column.labels[numberAt(column.codes, row)] ?? "";
  const value = numberAt(column.values, row);
  if (Number.isNaN(value)) return "";
  if (!Number.isFinite(value)) return value > 0 ? "∞" : "-∞";
  return column.type === "dms" ? formatDms(value, column.decimals) : formatNumber(value, column.decimals);
}

/** The most characters in any cell, so that a column keeps its width while rows scroll through it. */
export function widestCell(column: Column): number {
  let largest = 0;
  if (column.type === "text") {
    for (const code of unpack(column.codes)) largest = Math.max(largest, column.labels[code]?.length ?? 0);
    return largest;
  }
  for (const value of unpack(column.values)) if (Number.isFinite(value)) largest = Math.max(largest, Math.abs(value));
  return largest.toFixed(column.decimals).length + (column.type === "dms" ? 7 : 1);
}

/** A number to sort each row by; NaN for an empty cell. */
function sortKeys(column: Column): ArrayLike<number> {
  if (column.type === "number" && column.bySize) return unpack(column.values).map(Math.abs);
  if (column.type !== "text") return unpack(column.values);
  const { labels } = column;
  const ranks = new Float64Array(labels.length);
  const order = labels.map((_, code) => code).sort((a, b) => collator.compare(labels[a] ?? "", labels[b] ?? ""));
  for (const [rank, code] of order.entries()) ranks[code] = labels[code] ? rank : Number.NaN;
  return Float64Array.from(unpack(column.codes), (code) => ranks[code] ?? Number.NaN);
}

/** Keeps the rows in which every word of the filter occurs in some text cell, and the spared one. */
export function filterRows(table: Table, rows: Int32Array, filter: string, spared: number): Int32Array {
  let kept = rows;
  for (const word of filter.toLowerCase().match(/\S+/g) ?? []) {
    const columns = table.columns
      .filter((column) => column.type === "text")
      .map(({ codes, labels }) => ({
        codes: unpack(codes),
        matches: labels.map((label) => label.toLowerCase().includes(word)),
      }));
    kept = kept.filter((row) => row === spared || columns.some(({ codes, matches }) => matches[codes[row] ?? -1]));
  }
  return kept;
}

/** That of the text, except that adjusted points come before the control, which the user knows already. */
export function usualOrder(table: Table, points: Shown["points"]): Int32Array {
  const rows = new Int32Array(table.length).map((_, row) => row);
  if (table.id !== "points") return rows;
  const [from, adjusted] = [unpack(table.from), unpack(points.adjusted)];
  return rows.sort((a, b) => adjusted[from[b]] - adjusted[from[a]] || a - b);
}

/** Empty cells come last in either direction. */
export function sortRows(table: Table, rows: Int32Array, sorting: Sorting | null): Int32Array {
  const column = table.columns.find(({ key }) => key === sorting?.key);
  if (!column || !sorting) return rows;
  const keys = sortKeys(column);
  const sign = sorting.descending ? -1 : 1;
  return rows.sort((a, b) => {
    const first = keys[a] ?? Number.NaN;
    const second = keys[b] ?? Number.NaN;
    return Number(Number.isNaN(first)) - Number(Number.isNaN(second)) || sign * (first - second) || a - b;
  });
}
