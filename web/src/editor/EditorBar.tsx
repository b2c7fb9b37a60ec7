import { isAtRisk, keepingStatus } from "../keeping/status.ts";
import { useProject } from "../project/current.ts";
import { IconButton } from "../widgets/Icon.tsx";
import { showDialog } from "../workspace/dialog.ts";

const KEPT = "Kept in this browser";
const LABELS = { idle: "", saving: KEPT, kept: KEPT, failed: "Not kept", binned: "In the bin", deleted: "Not kept" };

function Keeping() {
  const status = keepingStatus.value;
  return (
    <span class={`keeping ${status}`} data-testid="keeping" data-status={status}>
      {LABELS[status] === KEPT && isAtRisk.value ? (
        <button
          type="button"
          class="link"
          title="No file has this project as it is now, and the browser may clear its storage unasked"
          onClick={() => showDialog("recent")}
        >
          Kept here, in no file
        </button>
      ) : (
        LABELS[status]
      )}
    </span>
  );
}

export function EditorBar() {
  const { text } = useProject();
  return (
    <div class="pane-bar">
      <h2>Project text</h2>
      <Keeping />
      <IconButton icon="history" label="Earlier versions" onClick={() => showDialog("versions")} />
      <IconButton icon="undo" label="Undo" disabled={!text.canUndo.value} onClick={() => text.undo()} />
      <IconButton icon="redo" label="Redo" disabled={!text.canRedo.value} onClick={() => text.redo()} />
    </div>
  );
}
