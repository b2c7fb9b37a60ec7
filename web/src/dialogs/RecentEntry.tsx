import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { counted, moment } from "../basics/wording.ts";
import { stayOf } from "../keeping/autosave.ts";
import { isPersistent } from "../keeping/persistence.ts";
import { moveToBin, takeFromBin } from "../keeping/projects.ts";
import { type Origin, type ProjectRecord, unsavedPart } from "../keeping/records.ts";
import { duplicateProject, isRefused, renameProject } from "../keeping/shelf.ts";
import { useProject } from "../project/current.ts";
import { closeDialog } from "../workspace/dialog.ts";
import { reopenProject } from "../workspace/opening.ts";

const ORIGIN_LABELS: Record<Origin, string> = {
  example: "example",
  new: "begun here",
  file: "from a file",
  pasted: "pasted",
  link: "from a link",
  view: "opened from a view",
  tab: "from another tab",
  copy: "copy",
  unknown: "",
};

const UNSAVED_LABELS = { project: "in no file", lists: "lists in no file" };

export function factsOf(record: ProjectRecord): string {
  const { changedAt, lines, origin, fileName, edited, id } = record;
  const facts = [moment(changedAt), counted(lines, "line"), ORIGIN_LABELS[origin], fileName];
  return [...facts, edited && "edited", isRefused(id) && "only until this tab closes"].filter(Boolean).join(" · ");
}

interface RowButtonProps {
  label: string;
  record: ProjectRecord;
  danger?: boolean;
  onClick: () => void;
}

/** The second half of a double-click is ignored: the first has put another button under the pointer. */
export function RowButton({ label, record, danger = false, onClick }: RowButtonProps) {
  return (
    <button
      type="button"
      class={danger ? "small danger" : "small quiet"}
      aria-label={`${label}: ${record.title}`}
      onClick={({ detail: clicks }) => clicks <= 1 && onClick()}
    >
      {label}
    </button>
  );
}

export function Summary({ record }: { record: ProjectRecord }) {
  const unsaved = !isPersistent.value && record.deletedAt === null && unsavedPart(record);
  return (
    <>
      <b>
        {record.title} {unsaved && <small class="count warning">{UNSAVED_LABELS[unsaved]}</small>}
      </b>
      <span>{factsOf(record)}</span>
      {record.lastEdit && (
        <span class="last-edit">
          Last changed: <code>{record.lastEdit}</code>
        </span>
      )}
    </>
  );
}

function TitleField({ title, onDone }: { title: string; onDone: (title: string) => void }) {
  const field = useRef<HTMLInputElement>(null);
  const isDone = useRef(false);
  useLayoutEffect(() => field.current?.select(), []);
  function finish(wanted: string) {
    if (!isDone.current) onDone(wanted.trim() || title);
    isDone.current = true;
  }
  return (
    <input
      ref={field}
      type="text"
      aria-label="Title"
      defaultValue={title}
      onBlur={({ currentTarget }) => finish(currentTarget.value)}
      onKeyDown={(event) => {
        if (event.isComposing || (event.key !== "Enter" && event.key !== "Escape")) return;
        // Escape would close the dialog too.
        event.preventDefault();
        finish(event.key === "Enter" ? event.currentTarget.value : title);
        event.currentTarget.closest("li")?.focus();
      }}
    />
  );
}

interface RecentEntryProps {
  record: ProjectRecord;
  attempt: (change: Promise<void>) => void;
  onBinned: () => void;
}

export function RecentEntry({ record, attempt, onBinned }: RecentEntryProps) {
  const { id, title, deletedAt } = record;
  const isOpen = stayOf(useProject())?.record.value.id === id;
  const [isRenaming, setRenaming] = useState(false);
  const isBinned = deletedAt !== null;

  function open() {
    closeDialog();
    if (!isOpen) void reopenProject(id);
  }
  function rename(wanted: string) {
    setRenaming(false);
    if (wanted !== title) attempt(renameProject(id, wanted));
  }
  function switchBin() {
    onBinned();
    attempt(isBinned ? takeFromBin(id) : moveToBin(id));
  }

  return (
    <li class={isBinned ? "binned" : undefined} tabIndex={-1}>
      {isRenaming ? (
        <TitleField title={title} onDone={rename} />
      ) : (
        <button type="button" class={isBinned ? "summary" : "summary entry"} disabled={isBinned} onClick={open}>
          <Summary record={record} />
        </button>
      )}
      <span class="row-buttons">
        {isBinned && <span class="hint">Moved to the bin</span>}
        {!isBinned && <RowButton label="Rename" record={record} onClick={() => setRenaming(true)} />}
        {!isBinned && <RowButton label="Duplicate" record={record} onClick={() => attempt(duplicateProject(id))} />}
        {isOpen && <span class="hint">open</span>}
        {!isOpen && !isRefused(id) && (
          <RowButton label={isBinned ? "Undo" : "Delete"} record={record} onClick={switchBin} />
        )}
      </span>
    </li>
  );
}
