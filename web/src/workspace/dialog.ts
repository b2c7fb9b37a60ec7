/** Which of the page's own dialogs is shown. Notices and buttons all over the page lead to them. */

import { signal } from "@preact/signals";

export type DialogName = "paste" | "recent" | "versions" | "share" | "fault";

export const shownDialog = signal<DialogName | null>(null);

export function showDialog(name: DialogName): void {
  shownDialog.value = name;
}

export function closeDialog(): void {
  shownDialog.value = null;
}
