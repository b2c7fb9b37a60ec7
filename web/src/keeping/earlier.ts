/** A project's earlier versions, whether the store has them or only this tab. */

import { batch } from "@preact/signals";
import { listsOf, putLists } from "../project/lists.ts";
import type { Project } from "../project/project.ts";
import { flush, stayOf } from "./autosave.ts";
import type { VersionContent, VersionRecord } from "./records.ts";
import { describeVersion, storedContent, storedVersions } from "./versions.ts";

export interface EarlierVersion extends VersionRecord {
  /** Undefined if it has been thinned out meanwhile. */
  content: () => Promise<VersionContent | undefined>;
}

/** The newest first. */
export async function earlierVersions(project: Project): Promise<EarlierVersion[]> {
  const stay = stayOf(project);
  if (!stay) return [];
  await flush();
  const held = stay.checkpoints.pending().map((version) => ({
    ...describeVersion(stay.id, version),
    content: async () => version,
  }));
  // The notice about storage has already said why there are no others.
  const stored = (await storedVersions(stay.id).catch(() => []))
    .filter(({ id }) => !held.some((version) => version.id === id))
    .map((version) => ({ ...version, content: () => storedContent(version.id) }));
  return [...held, ...stored].sort((a, b) => b.at - a.at);
}

/** What it replaces becomes a version in its turn. Lists that the version does not have stay. */
export function restoreVersion(project: Project, { text, lists }: VersionContent): void {
  const restore = () =>
    batch(() => {
      project.text.replace(text);
      putLists(project.view, lists);
    });
  stayOf(project)?.checkpoints.aroundRestoring(project.text.doc.peek(), listsOf(project.view.settings.peek()), restore);
}
