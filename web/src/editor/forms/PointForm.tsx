import type { FormHints } from "../../engine/protocol.ts";
import { useProject } from "../../project/current.ts";
import { AddForm, Choice, Field, type TextField } from "./AddForm.tsx";
import { formsOf } from "./entry.ts";
import { UnitChoice, UnitRemark } from "./UnitChoice.tsx";

const ROLES = [
  { id: "fixed", label: "Fixed control" },
  { id: "new", label: "New, to be adjusted" },
];

const capitalised = (word: string) => word.charAt(0).toUpperCase() + word.slice(1);

export function PointForm({ hints, onClose }: { hints: FormHints; onClose: () => void }) {
  const { point: entry, unitOf } = formsOf(useProject());
  const unit = unitOf(hints, "length").id;
  const role = entry.get("role") === "new" ? "new" : "fixed";
  const name: TextField = { name: "name", label: "Name" };
  const coordinates: TextField[] = [
    { name: "first", label: capitalised(hints.axes[0]), unit },
    { name: "second", label: capitalised(hints.axes[1]), unit },
    { name: "height", label: "Height", unit, hint: "optional" },
  ];
  return (
    <AddForm
      label="New point"
      entry={entry}
      fields={[name, ...coordinates]}
      used={["name", "first", "second", "height"]}
      toEdit={(typed) => ({ ...typed, op: "add-point", role, lengthUnit: unit })}
      remarks={<UnitRemark hints={hints} dimension="length" entry={entry} />}
      onClose={onClose}
    >
      <Field entry={entry} field={name} />
      <Choice name="role" label="Role" value={role} options={ROLES} onChoose={(id) => entry.set("role", id)} />
      {coordinates.map((field) => (
        <Field key={field.name} entry={entry} field={field} />
      ))}
      <UnitChoice hints={hints} dimension="length" />
    </AddForm>
  );
}
