import { engine } from "../engine/client.ts";
import { useProject } from "../project/current.ts";
import { Icon } from "../widgets/Icon.tsx";

/** Stands where a picture will be, and says what it is waiting for. */
export function Placeholder() {
  const { halt, result, settled, view } = useProject();
  const { stage, label, fraction } = engine.status.value;
  if (stage === "failed" || halt.value) return <p class="placeholder">There is no result.</p>;
  if (settled.value && !result.value && view.tab.value === "map") {
    return <p class="placeholder">The map appears as soon as the text gives a result.</p>;
  }
  return (
    <div class="placeholder waiting">
      <p>{label || "Drawing"}…</p>
      <progress aria-label="Progress" {...(fraction !== null && { value: fraction })} key={fraction === null} />
      {stage === "loading" && <p class="hint">Everything is computed on this device. You can type meanwhile.</p>}
    </div>
  );
}

export function Failure({ message, onRetry }: { message: string; onRetry: () => void }) {
  return (
    <div class="callout error failure" role="alert">
      <Icon name="error" />
      <span>{message}</span>
      <button type="button" class="small" onClick={onRetry}>
        Try again
      </button>
    </div>
  );
}
