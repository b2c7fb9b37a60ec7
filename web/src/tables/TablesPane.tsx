import { useComputed } from "@preact/signals";
import type { Table } from "../engine/protocol.ts";
import { ProblemList, worstFirst } from "../feedback/ProblemList.tsx";
import { useProject } from "../project/current.ts";
import { tableOf } from "../project/selection.ts";
import { IconButton } from "../widgets/Icon.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { LongTable } from "./LongTable.tsx";
import { type Sheet, sheetsOf } from "./sheets.ts";

function SheetLabel({ name, count, tone = "" }: { name: string; count: number | undefined; tone?: string }) {
  return (
    <>
      {name} {count !== undefined && <span class={`count ${tone}`}>{count.toLocaleString("en")}</span>}
    </>
  );
}

export function TablesPane() {
  const project = useProject();
  const { sheet, isOpen, listed, filter, setOpen, show, setFilter } = sheetsOf(project);
  const problems = useComputed(() => worstFirst(project.answer.value?.problems ?? []));
  const shown = listed.value;
  const open = isOpen.value;
  const count = (id: Table["id"]) => shown && tableOf(shown, id)?.length;
  const worst = problems.value[0]?.severity ?? "";
  return (
    <section class={open ? "tables-pane open" : "tables-pane"} aria-label="Tables">
      <div class="pane-bar">
        <Tabs<Sheet>
          label="Tables"
          panel="sheet"
          current={sheet.value}
          onChoose={show}
          tabs={[
            { id: "points", label: <SheetLabel name="Points" count={count("points")} /> },
            { id: "observations", label: <SheetLabel name="Observations" count={count("observations")} /> },
            { id: "problems", label: <SheetLabel name="Problems" count={problems.value.length} tone={worst} /> },
          ]}
        />
        {open && sheet.value !== "problems" && (
          <input
            type="search"
            class="filter"
            aria-label="Filter the rows"
            placeholder="Filter"
            value={filter.value.words}
            onInput={(event) => setFilter(event.currentTarget.value)}
          />
        )}
        <IconButton
          icon={open ? "down" : "up"}
          label={open ? "Hide the tables" : "Show the tables"}
          onClick={() => setOpen(!open)}
        />
      </div>
      <div id="sheet" class="sheet" role="tabpanel" aria-labelledby={`sheet-${sheet.value}`} hidden={!open}>
        <div
          class={project.outOfDate.value ? "sheet-tables stale" : "sheet-tables"}
          hidden={sheet.value === "problems"}
        >
          {shown?.tables
            .filter(({ id }) => id === "points" || id === sheet.value)
            .map((table) => (
              <LongTable
                key={table.id}
                table={table}
                points={shown.points}
                hidden={!open || table.id !== sheet.value}
              />
            ))}
        </div>
        {sheet.value === "problems" && (
          // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
          <div class="sheet-problems" data-testid="problems" tabIndex={0}>
            {problems.value.length > 0 ? <ProblemList problems={problems.value} /> : <p class="empty">No problems.</p>}
          </div>
        )}
      </div>
    </section>
  );
}
