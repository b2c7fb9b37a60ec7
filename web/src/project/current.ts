/** Which project the page shows. Read it when the user acts, and hold on to the project from then on. */

import { batch, type ReadonlySignal, signal } from "@preact/signals";
import { createContext } from "preact";
import { useContext } from "preact/hooks";
import { createProject, type Project } from "./project.ts";

/** Stands in, empty and never open, until the store has said what to open. */
const standIn = createProject({ text: "" });
const current = signal(standIn);

export const currentProject: ReadonlySignal<Project> = current;

/** The project that is left keeps its text and view, and gives up its result: the engine holds only one. */
export function makeCurrent(project: Project): void {
  const left = current.peek();
  if (left === project) return;
  batch(() => {
    left.isOpen.value = false;
    left.answer.value = null;
    left.result.value = null;
    left.halt.value = null;
    left.notices.list.value = [];
    project.isOpen.value = true;
    current.value = project;
  });
}

export const ProjectContext = createContext(standIn);

/** The project that a component is drawn for. */
export const useProject = (): Project => useContext(ProjectContext);
