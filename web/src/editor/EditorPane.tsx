import { useLayoutEffect, useRef } from "preact/hooks";
import { ProblemList } from "../feedback/ProblemList.tsx";
import { useProject } from "../project/current.ts";
import { Icon } from "../widgets/Icon.tsx";
import { EditorBar } from "./EditorBar.tsx";
import { editor } from "./editor.ts";
import { formsOf } from "./forms/entry.ts";
import { ObservationForm } from "./forms/ObservationForm.tsx";
import { PointForm } from "./forms/PointForm.tsx";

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
  const form = formsOf(project).open;
  useLayoutEffect(() => host.current?.append(editor.dom), []);
  const hints = form.value && project.answer.value?.hints;
  const Form = form.value === "point" ? PointForm : ObservationForm;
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
      {form.value && !hints && <p class="add-form">The form opens as soon as the project has been read.</p>}
      {form.value && hints && <Form key={project.number} hints={hints} onClose={close} />}
    </section>
  );
}
