import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { ProblemList } from "../feedback/ProblemList.tsx";
import { useProject } from "../project/current.ts";
import { Icon } from "../widgets/Icon.tsx";
import { EditorBar } from "./EditorBar.tsx";
import { editor } from "./editor.ts";
import { ObservationForm, PointForm } from "./Forms.tsx";

/** The problem on the cursor's line, or else the first error: a tooltip alone would not reach touch or keyboard. */
function NearestProblem() {
  const { answer, result, text } = useProject();
  const problems = answer.value?.problems ?? [];
  const problem =
    problems.find(({ line, source }) => line === text.cursorLine.value && source === null) ??
    problems.find(({ severity, line }) => severity === "error" && (line !== null || result.value));
  return <div class="nearest-problem">{problem && <ProblemList problems={[problem]} />}</div>;
}

export function EditorPane() {
  const project = useProject();
  const host = useRef<HTMLDivElement>(null);
  const form = useSignal<"point" | "observation" | null>(null);
  useLayoutEffect(() => host.current?.append(editor.dom), []);
  const close = () => {
    document.getElementById(`add-${form.value}`)?.focus();
    form.value = null;
  };
  return (
    <section class="editor-pane" aria-label="Input">
      <EditorBar />
      <div class="editor" ref={host} />
      <NearestProblem />
      <div class="adders">
        {(["point", "observation"] as const).map((name) => (
          <button
            key={name}
            id={`add-${name}`}
            type="button"
            aria-label={`Add ${name}`}
            aria-expanded={form.value === name}
            onClick={() => {
              form.value = form.value === name ? null : name;
            }}
          >
            <Icon name="plus" /> {name === "point" ? "Point" : "Observation"}
          </button>
        ))}
      </div>
      {form.value === "point" && <PointForm key={project.number} onClose={close} />}
      {form.value === "observation" && <ObservationForm key={project.number} onClose={close} />}
    </section>
  );
}
