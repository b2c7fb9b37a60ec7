/** What the forms share. Each writes a line of the project text, for someone who has not learnt it. */

import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Edit, FormField, Typed } from "../../engine/protocol.ts";
import { Icon } from "../../widgets/Icon.tsx";
import type { Entry } from "./entry.ts";

const REFUSAL_ID = "form-refusal";

export interface TextField {
  /** Its key in the edit, by which a refusal names it. */
  name: FormField;
  /** Its key in the entry, if that is another. */
  kept?: string;
  label: string;
  unit?: string;
  hint?: string;
  title?: string;
  list?: string;
}

export function Field({ entry, field }: { entry: Entry; field: TextField }) {
  const { name, kept = name, label, unit, hint, title, list } = field;
  const isRefused = entry.refusal.value?.field === name;
  return (
    <div class="field">
      <label for={`form-${name}`}>{unit ? `${label} [${unit}]` : label}</label>
      <input
        id={`form-${name}`}
        name={name}
        type="text"
        value={entry.get(kept)}
        placeholder={hint}
        title={title}
        list={list}
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        aria-invalid={isRefused}
        aria-describedby={isRefused ? REFUSAL_ID : undefined}
        onInput={({ currentTarget }) => entry.set(kept, currentTarget.value)}
      />
    </div>
  );
}

interface ChoiceProps<Id> {
  name: string;
  label: string;
  value: Id;
  options: { id: Id; label: string }[];
  onChoose: (id: Id) => void;
}

export function Choice<Id extends string>({ name, label, value, options, onChoose }: ChoiceProps<Id>) {
  return (
    <div class="field">
      <label for={`form-${name}`}>{label}</label>
      <select id={`form-${name}`} value={value} onChange={({ currentTarget }) => onChoose(currentTarget.value as Id)}>
        {options.map(({ id, label }) => (
          <option key={id} value={id}>
            {label}
          </option>
        ))}
      </select>
    </div>
  );
}

interface AddFormProps {
  label: string;
  entry: Entry;
  fields: TextField[];
  toEdit: (typed: Typed) => Edit;
  /** Emptied after adding, ready for the next entry. The first gets the focus. */
  used: string[];
  remarks: ComponentChildren;
  onClose: () => void;
  children: ComponentChildren;
}

export function AddForm({ label, entry, fields, toEdit, used, remarks, onClose, children }: AddFormProps) {
  const form = useRef<HTMLFormElement>(null);
  const refusal = entry.refusal.value;
  const refused = fields.find(({ name }) => name === refusal?.field);

  useLayoutEffect(() => {
    // The form may appear long after it was asked for, when the user is typing elsewhere.
    if (document.activeElement?.matches("body, .adders button")) {
      form.current?.querySelector<HTMLElement>("input, select")?.focus();
    }
  }, []);

  useLayoutEffect(() => {
    if (refusal) document.getElementById(REFUSAL_ID)?.scrollIntoView({ block: "nearest" });
  }, [refusal]);

  async function submit(event: Event) {
    event.preventDefault();
    const typed = Object.fromEntries(fields.map(({ name, kept = name }) => [name, entry.get(kept)]));
    const next = (await entry.add(toEdit(typed), used)) ? used[0] : entry.refusal.peek()?.field;
    if (next) form.current?.querySelector<HTMLElement>(`#form-${next}`)?.focus();
  }

  return (
    <form
      ref={form}
      class="add-form"
      aria-label={label}
      onSubmit={submit}
      onKeyDown={({ key }) => key === "Escape" && onClose()}
    >
      {children}
      <div class="form-buttons">
        {/* The second click of a double-click would find the fields emptied. */}
        <button type="submit" class="primary" onClick={(event) => event.detail > 1 && event.preventDefault()}>
          Add
        </button>
        <button type="button" onClick={onClose}>
          Close
        </button>
      </div>
      <div id={REFUSAL_ID} class="form-refusal" role="alert">
        {refusal && (refused || !refusal.field) && (
          <p>
            <Icon name="error" />
            <span>
              {refused && <strong>{refused.label}: </strong>}
              {refusal.message}
            </span>
          </p>
        )}
      </div>
      {remarks}
    </form>
  );
}
