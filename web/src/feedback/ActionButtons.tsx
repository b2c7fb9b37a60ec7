import { useRef } from "preact/hooks";
import type { Action } from "../engine/protocol.ts";
import { useProject } from "../project/current.ts";
import { runAction } from "../workspace/actions.ts";

/** The handler for a click on an action's button. */
export function useActions() {
  const project = useProject();
  const isRunning = useRef(false);

  return async function run(action: Action, { detail: clicks }: MouseEvent) {
    // By the second half of a double-click, the button may stand for the next suspect.
    if (isRunning.current || (clicks > 1 && !action.settings)) return;
    isRunning.current = true;
    await runAction(project, action);
    isRunning.current = false;
  };
}

/** `stale` actions were made for an earlier text: their line numbers and figures may no longer be true. */
export function ActionButtons({ actions, stale }: { actions: Action[]; stale: boolean }) {
  const run = useActions();
  return (
    <>
      {actions.map((action) => (
        <button
          key={action.label}
          type="button"
          class="small"
          disabled={stale && !action.settings}
          onClick={(event) => run(action, event)}
        >
          {action.label}
        </button>
      ))}
    </>
  );
}
