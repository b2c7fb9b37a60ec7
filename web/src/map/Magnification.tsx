import { useProject } from "../project/current.ts";
import { IconButton } from "../widgets/Icon.tsx";
import { viewportOf } from "./viewport.ts";

/** The next of 1, 2, 5, 10, 20, ... above or below a value. */
function nextRound(value: number, direction: 1 | -1): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  const rounds = [0.5, 1, 2, 5, 10, 20].map((step) => Number((step * decade).toPrecision(1)));
  return (direction > 0 ? rounds.find((round) => round > value) : rounds.findLast((round) => round < value)) ?? value;
}

/** Takes 10,000, 10.000, 10 000 and 10'000 alike, and 2,5 as 2.5: nobody sets a magnification to three decimals. */
function parseFactor(typed: string): number {
  const digits = typed.replace(/[\s'’_×x]|:\s*1\s*$/gi, "");
  const grouped = /^([1-9]\d{0,2}([.,])\d{3}(?:\2\d{3})*)(?:[.,](\d+))?$/.exec(digits);
  return Number(grouped ? `${grouped[1].replace(/\D/g, "")}.${grouped[3] ?? 0}` : digits.replace(",", "."));
}

export function Magnification() {
  const project = useProject();
  const { magnification } = project.view;
  const value = magnification.value ?? viewportOf(project).drawnMap.value?.reply.magnification;
  const shown = value === undefined ? "" : String(value);
  const set = (wanted: number | null) => {
    magnification.value = wanted === null ? null : Math.min(1e9, Math.max(1e-3, wanted));
  };
  function read(field: HTMLInputElement) {
    const wanted = field.value.trim() === "" ? null : parseFactor(field.value);
    if (wanted === null || wanted > 0) {
      set(wanted);
      field.value = String(magnification.peek() ?? shown);
    } else {
      field.setCustomValidity("Type a number above zero, such as 10,000.");
      field.reportValidity();
    }
  }
  return (
    <div class="control">
      <label for="magnification">Ellipses ×</label>
      <span class="stepper">
        <IconButton
          icon="minus"
          label="Smaller ellipses"
          disabled={!value}
          onClick={() => set(nextRound(value ?? 1, -1))}
        />
        <input
          id="magnification"
          type="text"
          inputMode="decimal"
          aria-label="Ellipses × (magnification)"
          value={shown}
          onInput={({ currentTarget }) => currentTarget.setCustomValidity("")}
          onChange={({ currentTarget }) => read(currentTarget)}
          onBlur={({ currentTarget }) => {
            if (!currentTarget.validity.valid) currentTarget.value = shown;
            currentTarget.setCustomValidity("");
          }}
        />
        <IconButton
          icon="plus"
          label="Larger ellipses"
          disabled={!value}
          onClick={() => set(nextRound(value ?? 1, 1))}
        />
      </span>
      {magnification.value !== null && (
        <button type="button" class="link" onClick={() => set(null)}>
          Auto
        </button>
      )}
    </div>
  );
}
