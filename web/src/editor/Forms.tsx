/** Forms that write a line of the project text, for someone who has not learnt it. */

import { useSignal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import type { Edit, Problem } from "../engine/protocol.ts";
import { ProblemList } from "../feedback/ProblemList.tsx";
import { useProject } from "../project/current.ts";
import { applyEdit } from "../project/editing.ts";

const MOST_SUGGESTED_NAMES = 500;

interface FormProps {
  label: string;
  toEdit: (field: (name: string) => string) => Edit;
  /** Emptied after adding, ready for the next entry. The first gets the focus. */
  cleared: string[];
  onClose: () => void;
  children: ComponentChildren;
}

function AddForm({ label, toEdit, cleared, onClose, children }: FormProps) {
  const project = useProject();
  const form = useRef<HTMLFormElement>(null);
  const problems = useSignal<Problem[] | null>(null);
  const adding = useSignal(false);
  useEffect(() => form.current?.querySelector<HTMLElement>("input, select")?.focus(), []);

  async function submit(event: Event) {
    event.preventDefault();
    const element = form.current;
    if (!element || adding.value) return;
    const data = new FormData(element);
    adding.value = true;
    problems.value = await applyEdit(
      project,
      toEdit((name) => String(data.get(name) ?? "").trim()),
    );
    adding.value = false;
    if (problems.value) return;
    const inputs = cleared.flatMap((name) => element.querySelector<HTMLInputElement>(`[name=${name}]`) ?? []);
    for (const input of inputs) input.value = "";
    inputs[0]?.focus();
  }

  return (
    <form
      ref={form}
      class="add-form"
      aria-label={label}
      onSubmit={submit}
      onKeyDown={(e) => e.key === "Escape" && onClose()}
    >
      {children}
      <div class="form-buttons">
        <button type="submit" class="primary">
          Add
        </button>
        <button type="button" onClick={onClose}>
          Close
        </button>
      </div>
      <div class="form-problems" role="alert">
        {problems.value && <ProblemList problems={problems.value.map((problem) => ({ ...problem, line: null }))} />}
      </div>
    </form>
  );
}

interface FieldProps {
  label: string;
  name: string;
  hint?: string | undefined;
  required?: boolean;
  list?: string;
}

function Field({ label, hint, ...input }: FieldProps) {
  return (
    <label class="field">
      <span>{label}</span>
      <input type="text" placeholder={hint} autocomplete="off" autocapitalize="off" spellcheck={false} {...input} />
    </label>
  );
}

export function PointForm({ onClose }: { onClose: () => void }) {
  const hints = useProject().answer.value?.hints;
  const heading = (axis: string) =>
    axis.charAt(0).toUpperCase() + axis.slice(1) + (hints ? ` [${hints.lengthUnit}]` : "");
  return (
    <AddForm
      label="New point"
      cleared={["name", "first", "second", "height"]}
      onClose={onClose}
      toEdit={(field) => ({
        op: "add-point",
        name: field("name"),
        first: field("first"),
        second: field("second"),
        height: field("height"),
        role: field("role") === "fixed" ? "fixed" : "new",
      })}
    >
      <Field label="Name" name="name" required />
      <label class="field wide">
        <span>Role</span>
        <select name="role">
          <option value="fixed">Fixed control</option>
          <option value="new">New, to be adjusted</option>
        </select>
      </label>
      <Field label={heading(hints?.axes[0] ?? "first coordinate")} name="first" />
      <Field label={heading(hints?.axes[1] ?? "second coordinate")} name="second" />
      <Field label={heading("height")} name="height" hint="optional" />
    </AddForm>
  );
}

export function ObservationForm({ onClose }: { onClose: () => void }) {
  const hints = useProject().answer.value?.hints;
  const keyword = useSignal("");
  if (!hints) return <p class="add-form">The form opens as soon as the project has been read.</p>;
  const kind = hints.kinds.find((candidate) => candidate.keyword === keyword.value) ?? hints.kinds[0];
  return (
    <AddForm
      label="New observation"
      cleared={["target", "value"]}
      onClose={onClose}
      toEdit={(field) => ({
        op: "add-observation",
        kind: field("kind"),
        station: field("station"),
        backsight: field("backsight"),
        target: field("target"),
        value: field("value"),
        sd: field("sd"),
      })}
    >
      <label class="field">
        <span>Kind</span>
        <select
          name="kind"
          value={kind?.keyword}
          onChange={(event) => {
            keyword.value = event.currentTarget.value;
          }}
        >
          {hints.kinds.map(({ keyword, label }) => (
            <option key={keyword} value={keyword}>
              {label}
            </option>
          ))}
        </select>
      </label>
      <Field label="Station" name="station" list="point-names" required />
      {kind?.backsight && <Field label="Backsight" name="backsight" list="point-names" required />}
      <Field label="Target" name="target" list="point-names" required />
      <Field label="Value (? if planned)" name="value" hint={kind && `e.g. ${kind.example}`} required />
      <Field label="Standard deviation" name="sd" hint={kind && `e.g. ${kind.sdExample}`} />
      <datalist id="point-names">
        {hints.names.slice(0, MOST_SUGGESTED_NAMES).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </AddForm>
  );
}
