/** The unit that a form is filled in. It becomes the project's while that changes the meaning of no number. */

import type { Dimension, FormHints, Units } from "../../engine/protocol.ts";
import { errands } from "../../project/computation.ts";
import { useProject } from "../../project/current.ts";
import { applyEdit } from "../../project/editing.ts";
import { Choice } from "./AddForm.tsx";
import { type Entry, formsOf } from "./entry.ts";

const LABELS = { length: "Length unit", angle: "Angle unit" };

interface UnitProps {
  hints: FormHints;
  dimension: Dimension;
}

export function UnitChoice({ hints, dimension }: UnitProps) {
  const project = useProject();
  const { otherUnits, unitOf } = formsOf(project);
  function choose(unit: Units[Dimension]) {
    otherUnits[dimension].value = unit;
    // Should this fail, nothing is lost: each entry states its own unit.
    void applyEdit(project, { op: "unit", unit });
  }
  return (
    <Choice
      name={`${dimension}-unit`}
      label={LABELS[dimension]}
      value={unitOf(hints, dimension).id}
      options={hints.unitChoices[dimension]}
      onChoose={choose}
    />
  );
}

/** Says so when the form's unit is not the project's. */
export function UnitRemark({ hints, dimension, entry }: UnitProps & { entry: Entry }) {
  const project = useProject();
  const typed = formsOf(project).unitOf(hints, dimension);
  const own = hints.unitChoices[dimension].find(({ id }) => id === hints.units[dimension]);
  if (!own || own === typed) return null;
  const isSure = project.settled.value && errands.value === 0;
  async function reread() {
    entry.refusal.value = (await applyEdit(project, { op: "unit", unit: typed.id, reread: true }))?.[0] ?? null;
  }
  return (
    <p class={isSure ? "form-remark" : "form-remark pending"} data-testid="unit-remark">
      The project's {dimension}s stay in {own.label}, and what you type in {typed.label} is converted. If they were
      meant otherwise:{" "}
      <button type="button" class="link" onClick={reread}>
        Read them all as {typed.label}
      </button>
    </p>
  );
}
