/** Open and Save. Where the browser gives a handle to the file, Save writes back to it. */

import { signal } from "@preact/signals";
import { createRef } from "preact";
import { saveFile } from "../basics/download.ts";
import { messageOf, pageNotices } from "../basics/notices.ts";
import { beginSaving, copyOf } from "../keeping/shelf.ts";
import type { Project } from "../project/project.ts";
import { fileStem } from "../project/title.ts";
import { arrive } from "../workspace/opening.ts";
import { openFiles } from "./importing.ts";

export const openInput = createRef<HTMLInputElement>();
export const joinInput = createRef<HTMLInputElement>();

/** True for a moment after a file was written, which the browser itself does not show. */
export const justSaved = signal(false);

const isAbort = (error: unknown) => error instanceof DOMException && error.name === "AbortError";

export async function chooseFiles(): Promise<void> {
  try {
    const handles = await window.showOpenFilePicker?.({ multiple: true });
    if (!handles) openInput.current?.click();
    else await openFiles(await Promise.all(handles.map((handle) => handle.getFile())), { handle: handles[0] });
  } catch (error) {
    if (!isAbort(error)) openInput.current?.click();
  }
}

/** The name of the project's own file, which that of an imported one is not. */
function ownFileName({ fileName }: Project): string | null {
  const name = fileName.peek();
  return name !== null && /\.npt$/i.test(name) ? name : null;
}

const suggestedName = (project: Project): string => ownFileName(project) ?? `${fileStem(project.title.peek())}.npt`;

export function downloadProject(project: Project): void {
  saveFile(suggestedName(project), "application/octet-stream", project.text.toString());
  void beginSaving(project)();
}

/** The file goes on as a project of its own, and the kept original stays what it was. */
function continueAsCopy(original: Project, handle: FileSystemFileHandle, saved: string): void {
  const copy = copyOf(original, { fileName: handle.name, handle });
  if (copy.text.toString() === saved) void beginSaving(copy)();
  arrive(copy, () => original.isOpen.peek());
}

async function isAnotherFile(project: Project, handle: FileSystemFileHandle, asNewFile: boolean): Promise<boolean> {
  if (project.handle) return !(await project.handle.isSameEntry(handle));
  const name = ownFileName(project);
  return name === null ? asNewFile : name !== handle.name;
}

export async function saveProject(project: Project, asNewFile = false): Promise<void> {
  if (!window.showSaveFilePicker) return downloadProject(project);
  try {
    const types = [{ description: "Neupunkt project", accept: { "text/x-neupunkt": [".npt"] } }];
    const own = asNewFile ? null : project.handle;
    const handle = own ?? (await window.showSaveFilePicker({ suggestedName: suggestedName(project), types }));
    const [content, markSaved] = [project.text.toString(), beginSaving(project)];
    const stream = await handle.createWritable();
    await stream.write(content);
    await stream.close();
    if (await isAnotherFile(project, handle, asNewFile)) continueAsCopy(project, handle, content);
    else {
      project.handle = handle;
      project.fileName.value = handle.name;
      void markSaved();
    }
    justSaved.value = true;
    setTimeout(() => {
      justSaved.value = false;
    }, 2000);
  } catch (error) {
    if (isAbort(error)) return;
    const button = { label: "Download it instead", run: () => downloadProject(project) };
    const text = `"${project.title.peek()}" was not saved: ${messageOf(error)}`;
    pageNotices.show({ topic: "action", tone: "error", text, button });
  }
}
