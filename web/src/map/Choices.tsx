import { useActions } from "../feedback/ActionButtons.tsx";
import { type Frame, toPixels } from "../plot/plotly.ts";
import { useProject } from "../project/current.ts";
import { mapOf } from "./liveMap.ts";

/** A button over each ring that marks one of a point's two solutions. */
export function Choices({ frame }: { frame: Frame }) {
  const project = useProject();
  const run = useActions();
  const outcome = mapOf(project).live.latest.value;
  const isStale = outcome?.wish.text !== project.text.doc.value || !project.upToDate.value;
  return (
    <>
      {outcome?.reply?.choices.map(({ x, y, action }) => {
        const { left, top } = toPixels(frame, x, y);
        if (left < 0 || left > frame.width || top < 0 || top > frame.height) return null;
        return (
          <button
            key={action.label}
            type="button"
            class="choice"
            data-testid="choice"
            style={{ transform: `translate(${left}px, ${top}px)` }}
            title={action.label}
            aria-label={action.label}
            disabled={isStale}
            onClick={(event) => run(action, event)}
          />
        );
      })}
    </>
  );
}
