import { useProject } from "../project/current.ts";
import { IconButton } from "../widgets/Icon.tsx";

const MOST_LISTED = 500;

/** A list for a few points; for thousands, a field to type the name in. */
export function PointPicker() {
  const { adjustedNames, select, studyPoint } = useProject().selection;
  const names = adjustedNames.value;
  const current = studyPoint.value;
  if (current === null) return null;
  const step = (by: number) => select({ point: names.at((names.indexOf(current) + by) % names.length) ?? current });
  const choose = (field: HTMLInputElement | HTMLSelectElement) => {
    const known = names.includes(field.value);
    field.setCustomValidity(known ? "" : "No adjusted point has this name.");
    if (known) select({ point: field.value });
    else field.reportValidity();
  };
  return (
    <div class="point-picker">
      <label for="study-point">Point</label>
      <span class="stepper">
        <IconButton icon="left" label="Previous point" disabled={names.length < 2} onClick={() => step(-1)} />
        {names.length <= MOST_LISTED ? (
          <select id="study-point" value={current} onChange={(event) => choose(event.currentTarget)}>
            {names.map((name) => (
              <option key={name} value={name}>
                {name}
              </option>
            ))}
          </select>
        ) : (
          <input id="study-point" type="text" value={current} onChange={(event) => choose(event.currentTarget)} />
        )}
        <IconButton icon="right" label="Next point" disabled={names.length < 2} onClick={() => step(1)} />
      </span>
    </div>
  );
}
