import { useId, useRef } from "preact/hooks";
import { messageOf } from "../basics/notices.ts";
import type { Control, Json, Settings } from "../engine/protocol.ts";
import { readText } from "../files/reading.ts";
import { useProject } from "../project/current.ts";
import { Icon } from "../widgets/Icon.tsx";
import { guardLists } from "../workspace/actions.ts";

type Props<Type extends Control["type"]> = { control: Extract<Control, { type: Type }>; set: (value: Json) => void };

function Slider({ control: { label, value, min, max, step, unit }, set }: Props<"slider">) {
  const id = useId();
  const decimals = Math.min(8, String(step).split(".")[1]?.length ?? (step < 1 ? 8 : 0));
  return (
    <div class="field slider">
      <span>
        <label for={id}>{label}</label>
        <b>
          {value.toFixed(decimals)}
          {unit === "°" ? unit : ` ${unit}`}
        </b>
      </span>
      <input
        id={id}
        type="range"
        min={min}
        max={max}
        step={step}
        value={value}
        onInput={(event) => set(event.currentTarget.valueAsNumber)}
      />
    </div>
  );
}

function Choice({ control: { label, value, options }, set }: Props<"choice">) {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => set(event.currentTarget.value)}>
        {options.map((option) => (
          <option key={option.value} value={option.value}>
            {option.label}
          </option>
        ))}
      </select>
    </div>
  );
}

function Lines({ control: { label, value, placeholder }, set }: Props<"lines">) {
  const id = useId();
  const project = useProject();
  const chooser = useRef<HTMLInputElement>(null);
  async function fill(file: File | undefined) {
    try {
      const content = file && (await readText(file));
      if (content !== undefined) guardLists(project, () => set(content));
    } catch (error) {
      project.notices.show({ topic: "action", tone: "error", text: messageOf(error) });
    }
  }
  return (
    <div class="field lines">
      <span>
        <label for={id}>{label}</label>
        <button
          type="button"
          class="link"
          aria-label={`From a file: ${label}`}
          onClick={() => chooser.current?.click()}
        >
          From a file
        </button>
      </span>
      <textarea
        id={id}
        rows={6}
        wrap="off"
        spellcheck={false}
        value={value}
        placeholder={placeholder}
        data-takes-files
        onInput={(event) => set(event.currentTarget.value)}
        onDrop={(event) => fill(event.dataTransfer?.files[0])}
      />
      <input
        ref={chooser}
        type="file"
        hidden
        onChange={(event) => {
          void fill(event.currentTarget.files?.[0]);
          event.currentTarget.value = "";
        }}
      />
    </div>
  );
}

function Steps({ control: { label, value, captions }, set }: Props<"steps">) {
  const last = captions.length;
  return (
    <fieldset class="steps" aria-label={label}>
      <button type="button" class="small" aria-disabled={value <= 1} onClick={() => value > 1 && set(value - 1)}>
        <Icon name="left" /> Back
      </button>
      <button type="button" class="small next" onClick={() => set(value < last ? value + 1 : 1)}>
        {value < last ? "Next" : "From the start"} <Icon name="right" />
      </button>
      <p aria-live="polite">
        <b>
          Step {value} of {last}.
        </b>{" "}
        {captions[value - 1]}
      </p>
    </fieldset>
  );
}

function AnyControl({ control, set }: Props<Control["type"]>) {
  switch (control.type) {
    case "slider":
      return <Slider control={control} set={set} />;
    case "choice":
      return <Choice control={control} set={set} />;
    case "lines":
      return <Lines control={control} set={set} />;
    case "steps":
      return <Steps control={control} set={set} />;
    case "toggle":
      return (
        <label class="toggle">
          <input type="checkbox" checked={control.value} onChange={(event) => set(event.currentTarget.checked)} />
          {control.label}
        </label>
      );
    case "text":
      return (
        <label class="field">
          <span>{control.label}</span>
          <input
            type="text"
            size={Math.min(32, Math.max(20, control.value.length))}
            spellcheck={false}
            autocapitalize="off"
            value={control.value}
            placeholder={control.placeholder}
            onInput={(event) => set(event.currentTarget.value)}
          />
        </label>
      );
  }
}

interface ControlsProps {
  controls: Control[];
  /** Settings that the engine has not answered yet. */
  pending: Settings;
  /** All settings. Typed text is always shown as typed, whatever the engine made of it. */
  typed: Settings;
  onChange: (change: Settings) => void;
}

export function Controls({ controls, pending, typed, onChange }: ControlsProps) {
  if (controls.length === 0) return null;
  const stepsLast = controls.toSorted((a, b) => Number(a.type === "steps") - Number(b.type === "steps"));
  return (
    <div class="controls">
      {stepsLast.map((control) => {
        const own = (control.type === "text" || control.type === "lines" ? typed : pending)[control.id];
        const shown = typeof own === typeof control.value ? ({ ...control, value: own } as Control) : control;
        return <AnyControl key={control.id} control={shown} set={(value) => onChange({ [control.id]: value })} />;
      })}
    </div>
  );
}
