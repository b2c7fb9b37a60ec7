import { useComputed } from "@preact/signals";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { numberAt } from "../basics/packed.ts";
import type { Column, Shown, Table } from "../engine/protocol.ts";
import { useProject } from "../project/current.ts";
import { Icon } from "../widgets/Icon.tsx";
import { useSize } from "../widgets/useSize.ts";
import { cellText, filterRows, type Sorting, sortRows, usualOrder, widestCell } from "./cells.ts";
import { sheetsOf } from "./sheets.ts";

/** As in tables.css. */
const ROW_PX = 26;
/** Up to this many rows are all in the page, for the browser's search and for screen readers. */
const SHORT_TABLE_ROWS = 100;
const SPARE_ROWS = 10;
const WIDEST_COLUMN_CH = 40;
const WIDEST_REMARK_CH = 20;
const MARK_CLASSES = ["", "attention", "unused"];

/** Whoever sorts by the size of a residual is looking for the largest. */
function nextSorting(sorting: Sorting | null, column: Column): Sorting | null {
  const first = { key: column.key, descending: column.type === "number" && column.bySize === true };
  if (sorting?.key !== column.key) return first;
  return sorting.descending === first.descending ? { ...first, descending: !first.descending } : null;
}

function classOf(column: Column): string | undefined {
  return column.type !== "text" ? "numeric" : column.key === "remark" ? "remark" : undefined;
}

interface HeaderProps {
  column: Column;
  sorting: Sorting | null;
  onSort: (sorting: Sorting | null) => void;
}

/** Where the table is short of room, the unit goes onto a line of its own. */
function HeaderText({ text }: { text: string }) {
  const [name, unit] = text.split(/ (?=\[[^[]*\]$)/);
  return (
    <span class="header-text">
      <span>{name}</span>
      {unit && " "}
      {unit && <span>{unit}</span>}
    </span>
  );
}

function Header({ column, sorting, onSort }: HeaderProps) {
  const width = useMemo(
    () => Math.min(widestCell(column), column.key === "remark" ? WIDEST_REMARK_CH : WIDEST_COLUMN_CH),
    [column],
  );
  const direction = sorting?.key !== column.key ? undefined : sorting.descending ? "descending" : "ascending";
  return (
    <th scope="col" class={classOf(column)} aria-sort={direction}>
      <button
        type="button"
        title={column.help}
        style={{ minWidth: `${width}ch` }}
        onClick={() => onSort(nextSorting(sorting, column))}
      >
        <HeaderText text={column.header} />
        {direction && <Icon name={direction === "ascending" ? "up" : "down"} />}
      </button>
    </th>
  );
}

function Spacer({ rows }: { rows: number }) {
  // biome-ignore lint/a11y/noAriaHiddenOnFocusable: a row takes no focus
  return rows > 0 ? <tr aria-hidden="true" style={{ height: `${rows * ROW_PX}px` }} /> : null;
}

interface LongTableProps {
  table: Table;
  points: Shown["points"];
  hidden: boolean;
}

/** A real table of which only the rows in view are in the page. */
export function LongTable({ table, points, hidden }: LongTableProps) {
  const project = useProject();
  const { selected, lastPick, selectRow, revealInText } = project.selection;
  const { sortings, filter } = sheetsOf(project);
  const scroller = useRef<HTMLElement>(null);
  const rowsInView = Math.ceil((useSize(scroller)?.height ?? 300) / ROW_PX);
  const [topRow, setTopRow] = useState(0);
  const sorting = sortings[table.id].value;
  const setSorting = (wanted: Sorting | null) => {
    sortings[table.id].value = wanted;
  };
  const selectedRow = useComputed(() => (selected.value?.table === table.id ? selected.value.row : -1)).value;
  const { words } = filter.value;
  const sparedRow = words !== "" && lastPick.value !== filter.value.lastPick ? selectedRow : -1;
  const rows = useMemo(
    () => sortRows(table, filterRows(table, usualOrder(table, points), words, sparedRow), sorting),
    [table, words, sparedRow, sorting],
  );

  useLayoutEffect(() => scroller.current?.scrollTo({ top: 0 }), [words, sorting]);
  useLayoutEffect(() => {
    const element = scroller.current;
    const place = rows.indexOf(selectedRow);
    if (!element || hidden) return;
    if (place >= 0) {
      const headerPx = element.querySelector("thead")?.offsetHeight ?? ROW_PX;
      const lowest = headerPx + (place + 1) * ROW_PX - element.clientHeight;
      element.scrollTop = Math.min(place * ROW_PX, Math.max(element.scrollTop, lowest));
    }
    setTopRow(Math.floor(element.scrollTop / ROW_PX));
  }, [selectedRow, hidden, lastPick.value]);

  function onKeyDown(event: KeyboardEvent) {
    if (event.key === "Enter" && event.target === scroller.current) {
      // The editor takes the focus, and must not get the key as well.
      event.preventDefault();
      revealInText(true);
    }
    const page = Math.max(1, rowsInView - 2);
    const all = rows.length;
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: page, PageUp: -page, End: all, Home: -all }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    const row = rows[Math.min(all - 1, Math.max(0, rows.indexOf(selectedRow) + step))];
    if (row !== undefined) selectRow(table.id, row, "table");
  }

  const short = rows.length <= SHORT_TABLE_ROWS;
  const first = short ? 0 : Math.max(0, Math.min(topRow, rows.length - rowsInView) - SPARE_ROWS);
  const last = short ? rows.length : Math.min(rows.length, first + rowsInView + 2 * SPARE_ROWS);
  return (
    <section
      ref={scroller}
      class="long-table"
      hidden={hidden}
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the arrow keys move the selection
      tabIndex={0}
      aria-label={`${table.title}; the arrow keys select a row, and Enter goes to its line`}
      onKeyDown={onKeyDown}
      onScroll={(event) => short || setTopRow(Math.floor(event.currentTarget.scrollTop / ROW_PX))}
    >
      <table data-testid={table.id} aria-label={table.title} aria-rowcount={rows.length + 1}>
        <thead>
          <tr aria-rowindex={1}>
            {table.columns.map((column) => (
              <Header key={column.key} column={column} sorting={sorting} onSort={setSorting} />
            ))}
          </tr>
        </thead>
        <tbody>
          <Spacer rows={first} />
          {Array.from(rows.subarray(first, last), (row, offset) => (
            <tr
              key={row}
              class={MARK_CLASSES[numberAt(table.marks, row)]}
              aria-rowindex={first + offset + 2}
              aria-current={row === selectedRow || undefined}
              onClick={({ detail: clicks }) => (clicks > 1 ? revealInText(true) : selectRow(table.id, row, "table"))}
            >
              {table.columns.map((column) => (
                <td
                  key={column.key}
                  class={classOf(column)}
                  title={column.key === "remark" ? cellText(column, row) : undefined}
                >
                  {cellText(column, row)}
                </td>
              ))}
            </tr>
          ))}
          <Spacer rows={rows.length - last} />
        </tbody>
      </table>
      {rows.length === 0 && <p class="empty">{table.length > 0 ? "No row matches the filter." : "None yet."}</p>}
    </section>
  );
}
