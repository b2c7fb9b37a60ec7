import { batch } from "@preact/signals";
import { until } from "../basics/waiting.ts";
import type { Edit } from "../engine/protocol.ts";
import type { Dragging } from "../plot/Handles.tsx";
import { applyEdit, reportRefusal } from "../project/editing.ts";
import { perProject } from "../project/project.ts";
import type { UndoGroup } from "../project/text.ts";
import { mapOf } from "./liveMap.ts";

export const pointDragOf = perProject((project): Dragging => {
  const { isDragged, isOpen, settled, halt, view, selection } = project;
  const { heldView, live } = mapOf(project);
  let group: UndoGroup = {};
  let waiting: { edit: Edit; group: UndoGroup } | null = null;
  let moving = false;

  /** Edits and computes, always for the newest place of the pointer. One place is drawn while the next is computed. */
  async function follow(): Promise<void> {
    if (moving) return;
    moving = true;
    while (waiting) {
      const step = waiting;
      waiting = null;
      reportRefusal(project, await applyEdit(project, step.edit, step.group));
      await until(() => settled.value || halt.value !== null || !isOpen.value);
    }
    moving = false;
    if (!isDragged.value) heldView.value = null;
  }

  return {
    start() {
      group = {};
      isDragged.value = true;
    },
    move({ id }, x, y) {
      const drawn = live.latest.peek()?.reply;
      if (drawn && !heldView.peek()) {
        batch(() => {
          heldView.value = { range: drawn.range, magnification: drawn.magnification };
          view.range.value = drawn.range;
        });
      }
      waiting = { edit: { op: "move-point", name: id, x, y }, group };
      void follow();
    },
    end({ id }, moved) {
      isDragged.value = false;
      if (!moved) selection.select({ point: id }, "map");
      if (!moving) heldView.value = null;
    },
  };
});
