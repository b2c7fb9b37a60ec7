/** A project with all that belongs to it. Whatever takes time holds its project, and writes to no other. */

import { computed, signal, untracked } from "@preact/signals";
import { Notices } from "../basics/notices.ts";
import { createOutcome } from "./outcome.ts";
import { createSelection } from "./selection.ts";
import { ProjectText } from "./text.ts";
import { titleOf } from "./title.ts";
import { createView } from "./view.ts";

export interface Contents {
  text: string;
  /** Unchecked: it may come from a stranger. */
  view?: unknown;
  history?: string | null;
  fileName?: string | null;
  handle?: FileSystemFileHandle | null;
}

let projectsMade = 0;

export function createProject(contents: Contents) {
  const text = new ProjectText(contents.text, contents.history ?? null);
  const view = createView(contents.view);
  const outcome = createOutcome(text.doc);
  const fileName = signal(contents.fileName ?? null);
  return {
    /** Tells this page's projects apart. */
    number: ++projectsMade,
    text,
    view,
    ...outcome,
    selection: createSelection(text, view, outcome.result),
    notices: new Notices(),
    title: computed(() => titleOf(text.doc.value, fileName.value)),
    /** The name of the file that the project came from or was saved to. */
    fileName,
    /** The file that Save writes to. */
    handle: contents.handle ?? null,
    /** Whether the page shows it. Only then does it have a result. */
    isOpen: signal(false),
    /** True while a drag on the map rewrites the text many times a second. */
    isDragged: signal(false),
  };
}

export type Project = ReturnType<typeof createProject>;

/** Gives each project its own piece of a higher layer's state, made when it is first asked for. */
export function perProject<Part>(make: (project: Project) => Part): (project: Project) => Part {
  const parts = new WeakMap<Project, Part>();
  return (project) => {
    const part = parts.get(project) ?? untracked(() => make(project));
    parts.set(project, part);
    return part;
  };
}
