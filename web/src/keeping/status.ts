/** Tells the user the truth about whether the open project is kept. */

import { computed, effect, untracked } from "@preact/signals";
import { type Notice, pageNotices } from "../basics/notices.ts";
import { currentProject } from "../project/current.ts";
import { isWriting, keepAgain, refusal, stayOf } from "./autosave.ts";
import { NewerStore, storeChanges } from "./database.ts";
import { isPersistent } from "./persistence.ts";
import { readRecord, takeFromBin } from "./projects.ts";
import { unsavedPart } from "./records.ts";
import type { Stay } from "./stay.ts";

const currentStay = computed(() => stayOf(currentProject.value));

export const keepingStatus = computed((): "idle" | "saving" | "kept" | "failed" | "binned" | "deleted" => {
  const stay = currentStay.value;
  if (!stay) return "idle";
  if (refusal.value) return "failed";
  if (stay.isGone.value) return "deleted";
  if (stay.record.value.deletedAt !== null) return "binned";
  return isWriting.value ? "saving" : "kept";
});

/** The browser may clear its store unasked, and no file has the open project as it is now. */
export const isAtRisk = computed(() => {
  const record = currentStay.value?.record.value;
  return !isPersistent.value && record !== undefined && unsavedPart(record) !== null;
});

/** Another tab may have deleted the project, or saved it. */
async function lookUp(stay: Stay): Promise<void> {
  const { id, baseStamp } = stay;
  if (baseStamp === null) return;
  const stored = await readRecord(id);
  if (stay.id !== id || stay.baseStamp !== baseStamp) return;
  stay.isGone.value = !stored;
  if (stored)
    stay.update({ deletedAt: stored.deletedAt, savedStamp: stored.savedStamp, archivedStamp: stored.archivedStamp });
}

function deletionNotice(stay: Stay, status: "binned" | "deleted"): Notice {
  const [text, label, run] =
    status === "binned"
      ? ["This project is in the bin. Changing it takes it out again.", "Restore it", () => takeFromBin(stay.id)]
      : [
          "This project was deleted from the browser's storage. Only this tab has it.",
          "Keep it again",
          () => keepAgain(stay),
        ];
  return { topic: "bin", tone: "warning", text, button: { label, run } };
}

function causeOf(error: unknown): string {
  if (error instanceof NewerStore) return error.message;
  const isFull = error instanceof DOMException && error.name === "QuotaExceededError";
  return `This browser's storage is ${isFull ? "full" : "not available"}.`;
}

/** `download` gives the user the open project as a file. */
export function watchKeeping(download: () => void): void {
  effect(() => {
    void storeChanges.value;
    // A store that cannot be read shows at the next write.
    if (currentStay.value) lookUp(currentStay.value).catch(() => undefined);
  });

  effect(() => {
    const [stay, status] = [currentStay.value, keepingStatus.value];
    untracked(() => {
      if (stay && (status === "binned" || status === "deleted"))
        stay.project.notices.show(deletionNotice(stay, status));
      else stay?.project.notices.dismiss("bin");
    });
  });

  const cause = computed(() => refusal.value && causeOf(refusal.value.error));
  effect(() => {
    if (cause.value === null) return pageNotices.dismiss("storage");
    const text = `${cause.value} Your work is not being kept: download it before you close this tab.`;
    pageNotices.show({
      topic: "storage",
      tone: "warning",
      text,
      button: { label: "Download the project", run: download },
    });
  });
}
