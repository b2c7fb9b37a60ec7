import { computed } from "@preact/signals";
import { lasting } from "../basics/waiting.ts";
import { engine } from "../engine/client.ts";
import { ActionButtons } from "../feedback/ActionButtons.tsx";
import { cancel } from "../project/computation.ts";
import { useProject } from "../project/current.ts";
import { Folded } from "../widgets/Folded.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { statement } from "./statement.ts";

/** Quick work shows no progress: it would only flicker. */
const QUIET_MS = 400;

const engineBusy = computed(() => ["working", "loading"].includes(engine.status.value.stage));
const busyForLong = lasting(engineBusy, QUIET_MS);

function Progress() {
  const { halt } = useProject();
  const { stage, label } = engine.status.value;
  if (!busyForLong.value || halt.value) return null;
  return (
    <span class="progress" data-testid="progress">
      <span class="spinner" />
      {label}…
      {stage === "working" && (
        <button type="button" class="small" onClick={cancel}>
          Cancel
        </button>
      )}
    </span>
  );
}

/** The one line that says how far the result can be trusted. */
export function Verdict() {
  const project = useProject();
  const { result, halt, settled, upToDate, outOfDate } = project;
  const { tone, text, closing, button } = statement(project);
  const actions = outOfDate.value || halt.value ? [] : (result.value?.shown.verdict.actions ?? []);
  // The last clause names what the button acts on, so the fold cuts the middle.
  const cut = closing && text.endsWith(closing) ? text.slice(0, -closing.length).trimEnd().length : 0;
  const line = (
    <span role="status" data-testid="verdict" class={cut > 0 ? "clauses" : undefined}>
      <span>{cut > 0 ? text.slice(0, cut) : text}</span>
      {cut > 0 && <span>{text.slice(cut)}</span>}
    </span>
  );
  const buttons = (
    <>
      {button && (
        <button type="button" class="small" onClick={button.run}>
          {button.label}
        </button>
      )}
      <ActionButtons actions={actions} stale={!upToDate.value || !settled.value} />
    </>
  );
  return (
    <div class={`verdict ${tone}`}>
      <Icon name={tone === "waiting" ? "note" : tone} />
      <Folded line={line} buttons={buttons} />
      <Progress />
    </div>
  );
}
