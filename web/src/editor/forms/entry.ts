/** What is typed into the forms. It belongs to the project, so that it outlasts a closed form. */

import { effect, signal } from "@preact/signals";
import type { Dimension, Edit, FormHints, Problem } from "../../engine/protocol.ts";
import { applyEdit } from "../../project/editing.ts";
import { type Project, perProject } from "../../project/project.ts";

type Values = Record<string, string>;

export class Entry {
  readonly refusal = signal<Problem | null>(null);
  private readonly values = signal<Values>({});
  private readonly project: Project;
  private isAdding = false;

  constructor(project: Project) {
    this.project = project;
  }

  get(key: string): string {
    return this.values.value[key] ?? "";
  }

  set(key: string, value: string): void {
    this.values.value = { ...this.values.peek(), [key]: value };
  }

  /** Empties the fields in `used`, and says whether the form is ready for the next entry. */
  async add(edit: Edit, used: string[]): Promise<boolean> {
    if (this.isAdding) return false;
    const sent = this.values.peek();
    this.isAdding = true;
    this.refusal.value = null;
    const problems = await applyEdit(this.project, edit);
    this.isAdding = false;
    this.refusal.value = problems?.[0] ?? null;
    if (problems) return false;
    // What was typed while the engine worked belongs to the next entry.
    const untouched = used.filter((key) => this.values.peek()[key] === sent[key]);
    for (const key of untouched) this.set(key, "");
    return untouched.length === used.length;
  }
}

export const formsOf = perProject((project) => {
  /** The units to type in, where they are not the project's. */
  const otherUnits = { length: signal<string | null>(null), angle: signal<string | null>(null) };

  effect(() => {
    const units = project.settled.value ? project.answer.value?.hints.units : undefined;
    for (const dimension of ["length", "angle"] as const) {
      if (otherUnits[dimension].peek() === units?.[dimension]) otherUnits[dimension].value = null;
    }
  });

  function unitOf<Of extends Dimension>(hints: FormHints, dimension: Of) {
    const wanted = otherUnits[dimension].value ?? hints.units[dimension];
    return hints.unitChoices[dimension].find(({ id }) => id === wanted) ?? hints.unitChoices[dimension][0];
  }

  const open = signal<"point" | "observation" | null>(null);
  return { open, point: new Entry(project), observation: new Entry(project), otherUnits, unitOf };
});
