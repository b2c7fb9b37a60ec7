import type { Text } from "@codemirror/state";
import { useState } from "preact/hooks";
import type { Block, Cell } from "../engine/protocol.ts";
import { ActionButtons } from "../feedback/ActionButtons.tsx";
import { LineLinks } from "../feedback/LineLinks.tsx";

const FIRST_ROWS = 200;
const UNBROKEN_CHARACTERS = 24;

const asCell = (cell: string | Cell): Cell => (typeof cell === "string" ? { text: cell } : cell);

interface GridProps {
  grid: Extract<Block, { type: "grid" }>;
  stale: boolean;
  source: Text | undefined;
}

/** A short table. Pointing at a cell, or moving to it with the arrow keys, shows what it was computed from. */
export function Grid({ grid, stale, source }: GridProps) {
  const [active, setActive] = useState<[number, number] | null>(null);
  const [limit, setLimit] = useState(FIRST_ROWS);
  const rows = grid.rows.slice(0, limit).map((row) => row.map(asCell));
  const explains = rows.some((row) => row.some((cell) => cell.explanation));
  const activeCell = active ? rows[active[0]]?.[active[1]] : undefined;
  const sources = new Set(activeCell?.sources?.map(String));

  function onKeyDown(event: KeyboardEvent) {
    const step = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
    if (!step || !explains) return;
    event.preventDefault();
    const [row, column] = active ? [active[0] + step[0], active[1] + step[1]] : [0, 0];
    if (!rows[row]?.[column]) return;
    setActive([row, column]);
    const body = (event.currentTarget as HTMLElement).querySelector("tbody");
    body?.rows[row]?.cells[column]?.scrollIntoView({ block: "nearest", inline: "nearest" });
  }

  function classOf(cell: Cell, row: number, column: number): string {
    const classes = {
      numeric: grid.numeric[column],
      short: cell.text.length <= UNBROKEN_CHARACTERS,
      strong: cell.strong,
      explained: cell.explanation,
      active: cell === activeCell,
      source: sources.has(String([row, column])),
    };
    return Object.entries(classes)
      .flatMap(([name, applies]) => (applies ? name : []))
      .join(" ");
  }

  return (
    <div class="grid">
      {grid.caption && <p class="grid-caption">{grid.caption}</p>}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and the arrow keys move through its cells */}
      {/* biome-ignore lint/a11y/noStaticElementInteractions: likewise */}
      <div class="grid-scroller" tabIndex={0} onKeyDown={onKeyDown} onBlur={() => setActive(null)}>
        <table aria-label={grid.caption}>
          {grid.headers.some(Boolean) && (
            <thead>
              <tr>
                {grid.headers.map((header, column) =>
                  header ? (
                    <th key={column} scope="col" class={grid.numeric[column] ? "numeric" : undefined}>
                      {header}
                    </th>
                  ) : (
                    <td key={column} />
                  ),
                )}
              </tr>
            </thead>
          )}
          <tbody onPointerLeave={(event) => event.pointerType === "mouse" && setActive(null)}>
            {rows.map((cells, row) => (
              <tr key={row}>
                {cells.map((cell, column) => (
                  <td
                    key={column}
                    class={classOf(cell, row, column)}
                    onPointerEnter={explains ? () => setActive([row, column]) : undefined}
                  >
                    {cell.citesLines ? (
                      <LineLinks words={cell.text} source={source} />
                    ) : (
                      cell.text !== cell.action?.label && cell.text
                    )}
                    {cell.action && <ActionButtons actions={[cell.action]} stale={stale} />}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {grid.rows.length > limit && (
        <button type="button" class="small" onClick={() => setLimit(limit * 5)}>
          Show more of the {grid.rows.length.toLocaleString("en")} rows
        </button>
      )}
      {explains && (
        <p class={activeCell?.explanation ? "explanation given" : "explanation"} aria-live="polite">
          {activeCell?.explanation || "Point at a number, or use the arrow keys, to see where it comes from."}
        </p>
      )}
    </div>
  );
}
