import { useState } from "preact/hooks";
import { counted } from "../basics/wording.ts";
import { deleteForGood, takeFromBin } from "../keeping/projects.ts";
import type { ProjectRecord } from "../keeping/records.ts";
import { Dialog } from "../widgets/Dialog.tsx";
import { RowButton, Summary } from "./RecentEntry.tsx";

interface ConfirmationProps {
  records: ProjectRecord[];
  onAnswer: (isConfirmed: boolean) => void;
}

/** Neither a double-click nor Enter pressed twice gets past it. */
function Confirmation({ records, onAnswer }: ConfirmationProps) {
  const subject = records.length === 1 ? `"${records[0].title}"` : counted(records.length, "project");
  const answer = (isConfirmed: boolean) => (event: MouseEvent) => event.detail <= 1 && onAnswer(isConfirmed);
  const footer = (
    <>
      <button type="button" data-autofocus onClick={answer(false)}>
        Keep
      </button>
      <button type="button" class="danger" onClick={answer(true)}>
        Delete for good
      </button>
    </>
  );
  return (
    <Dialog title={`Delete ${subject} for good?`} onClose={() => onAnswer(false)} footer={footer}>
      <p>The text and all its earlier versions go from this browser. That cannot be undone.</p>
    </Dialog>
  );
}

export function Bin({ records, attempt }: { records: ProjectRecord[]; attempt: (change: Promise<void>) => void }) {
  const [doomed, setDoomed] = useState<ProjectRecord[] | null>(null);
  function settle(isConfirmed: boolean) {
    if (isConfirmed && doomed) attempt(deleteForGood(doomed.map(({ id }) => id)));
    setDoomed(null);
  }
  return (
    <>
      <ul class="recent">
        {records.map((record) => (
          <li key={record.id}>
            <div class="summary">
              <Summary record={record} />
            </div>
            <span class="row-buttons">
              <RowButton label="Restore" record={record} onClick={() => attempt(takeFromBin(record.id))} />
              <RowButton label="Delete for good" record={record} danger onClick={() => setDoomed([record])} />
            </span>
          </li>
        ))}
      </ul>
      <p class="hint">
        Deleted projects stay here until you delete them for good.{" "}
        {records.length > 1 && (
          <button type="button" class="link" onClick={() => setDoomed(records)}>
            Delete these {records.length} for good
          </button>
        )}
      </p>
      {doomed && <Confirmation records={doomed} onAnswer={settle} />}
    </>
  );
}
