import type { Dimension, FormHints } from "../../engine/protocol.ts";
import { useProject } from "../../project/current.ts";
import { AddForm, Choice, Field, type TextField } from "./AddForm.tsx";
import { formsOf } from "./entry.ts";
import { UnitChoice, UnitRemark } from "./UnitChoice.tsx";

const MOST_SUGGESTED_NAMES = 500;
const LENGTH_LABELS = { length: "Length of run", hi: "Instrument height", ht: "Target height" };

export function ObservationForm({ hints, onClose }: { hints: FormHints; onClose: () => void }) {
  const { observation: entry, unitOf } = formsOf(useProject());
  const kind = hints.kinds.find(({ keyword }) => keyword === entry.get("kind")) ?? hints.kinds[0];
  const [lengthUnit, angleUnit] = [unitOf(hints, "length"), unitOf(hints, "angle")];
  const unit = unitOf(hints, kind.dimension);
  const dimensions = new Set<Dimension>([kind.dimension, ...kind.lengths.map(() => "length" as const)]);

  const list = "point-names";
  const leading: TextField[] = [
    { name: "station", label: "Station", list },
    ...(kind.backsight ? [{ name: "backsight" as const, label: "Backsight", list }] : []),
    { name: "target", label: "Target", list },
    {
      name: "value",
      label: "Value",
      unit: unit.id,
      hint: `e.g. ${kind.examples[unit.id]} or ?`,
      title: "? plans an observation",
    },
  ];
  // The 2 of a distance's 2 mm must not turn into 2 mgon, so each kind keeps its own.
  const sd: TextField = { name: "sd", kept: `sd ${kind.keyword}`, label: "Standard deviation", unit: unit.small };
  const optional: TextField[] = [
    sd,
    ...kind.lengths.map((name) => ({ name, label: LENGTH_LABELS[name], unit: lengthUnit.id })),
    ...(kind.lengths.includes("length") ? [{ name: "sdPerKm" as const, label: "sd of 1 km", unit: unit.small }] : []),
  ].map((field) => ({ ...field, hint: "optional" }));
  const show = (field: TextField) => <Field key={field.name} entry={entry} field={field} />;

  return (
    <AddForm
      label="New observation"
      entry={entry}
      fields={[...leading, ...optional]}
      used={["target", "value", "length"]}
      toEdit={(typed) => ({
        ...typed,
        op: "add-observation",
        kind: kind.keyword,
        lengthUnit: lengthUnit.id,
        angleUnit: angleUnit.id,
      })}
      remarks={[...dimensions].map((dimension) => (
        <UnitRemark key={dimension} hints={hints} dimension={dimension} entry={entry} />
      ))}
      onClose={onClose}
    >
      <Choice
        name="kind"
        label="Kind"
        value={kind.keyword}
        options={hints.kinds.map(({ keyword, label }) => ({ id: keyword, label }))}
        onChoose={(keyword) => entry.set("kind", keyword)}
      />
      {leading.map(show)}
      <UnitChoice hints={hints} dimension={kind.dimension} />
      {optional.map(show)}
      {dimensions.size > 1 && <UnitChoice hints={hints} dimension="length" />}
      <datalist id={list}>
        {hints.names.slice(0, MOST_SUGGESTED_NAMES).map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </AddForm>
  );
}
