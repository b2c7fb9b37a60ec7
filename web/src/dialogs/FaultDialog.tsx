import { effect } from "@preact/signals";
import { useRef, useState } from "preact/hooks";
import { pageNotices } from "../basics/notices.ts";
import { engine } from "../engine/client.ts";
import { CopyButton } from "../widgets/CopyButton.tsx";
import { Dialog } from "../widgets/Dialog.tsx";
import { closeDialog, showDialog } from "../workspace/dialog.ts";

/** Whichever call has failed, the offer comes in this one place. */
export function offerBugReports(): void {
  effect(() => {
    if (!engine.lastFault.value) return;
    const button = { label: "Text for a bug report", run: () => showDialog("fault") };
    pageNotices.show({ topic: "fault", tone: "warning", text: "Something failed inside Neupunkt.", button });
  });
}

export function FaultDialog() {
  const field = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState("");
  const footer = (
    <>
      <p role="status">{outcome}</p>
      <CopyButton label="Copy the text" field={field} onDone={setOutcome} />
    </>
  );
  return (
    <Dialog title="Text for a bug report" wide onClose={closeDialog} footer={footer}>
      <p>
        Send it with a word on what you did. It does not hold your project, though an error's message may quote a name
        or a number from it. Add the project file if you may.
      </p>
      <textarea ref={field} readOnly rows={14} aria-label="Bug report" value={engine.lastFault.value?.report} />
    </Dialog>
  );
}
