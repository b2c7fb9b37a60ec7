import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { keepPasteDraft, openClipboardText, pasteDraft } from "../files/pasting.ts";
import { Dialog } from "../widgets/Dialog.tsx";
import { closeDialog } from "../workspace/dialog.ts";

const EXAMPLE = "Point\tEast\tNorth\nA\t1000.000\t2000.000\nB\t1250.310\t2104.870";

export function PasteDialog() {
  const field = useRef<HTMLTextAreaElement>(null);
  const [draft] = useState(pasteDraft);
  const [content, setContent] = useState(draft);
  // New data then takes the draft's place, and is not mixed with it.
  useLayoutEffect(() => field.current?.select(), []);
  const read = () => {
    closeDialog();
    openClipboardText(content);
  };
  return (
    <Dialog
      title="Paste data or a link"
      onClose={closeDialog}
      footer={
        <button type="button" class="primary" disabled={content.trim() === ""} onClick={read}>
          Read
        </button>
      }
    >
      <label class="field lines">
        <span>Cells from a spreadsheet, the content of a survey file, or a Neupunkt link</span>
        <textarea
          ref={field}
          rows={12}
          wrap="off"
          spellcheck={false}
          placeholder={EXAMPLE}
          value={content}
          data-autofocus
          onInput={({ currentTarget: { value } }) => {
            setContent(value);
            keepPasteDraft(value);
          }}
        />
      </label>
      {draft !== "" && content === draft && <p class="hint">You pasted this earlier, and it is in no project yet.</p>}
    </Dialog>
  );
}
