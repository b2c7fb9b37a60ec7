import { useEffect, useState } from "preact/hooks";
import { counted, moment } from "../basics/wording.ts";
import { type EarlierVersion, earlierVersions, restoreVersion } from "../keeping/earlier.ts";
import type { Version, VersionContent } from "../keeping/records.ts";
import { catalogue } from "../project/catalogue.ts";
import { useProject } from "../project/current.ts";
import { eachList, listsOf } from "../project/lists.ts";
import type { Project } from "../project/project.ts";
import { Dialog } from "../widgets/Dialog.tsx";
import { closeDialog } from "../workspace/dialog.ts";
import { openProject } from "../workspace/opening.ts";
import { Difference, linesOnlyIn } from "./Difference.tsx";

const REASONS: Record<Version["reason"], string> = {
  first: "as it was opened",
  editing: "during editing",
  removal: "before text was removed",
  undo: "before Undo",
  lists: "before a typed list was cut",
  restore: "before another version was restored",
};

/** Each of a version's lists that is different now. */
function changedLists({ view: { settings } }: Project, { lists }: VersionContent) {
  const present = listsOf(settings.peek());
  return eachList(lists)
    .map((list) => ({ ...list, now: present[list.view]?.[list.control] ?? "" }))
    .filter(({ text, now }) => text !== now);
}

function summaryOf(project: Project, content: VersionContent): string {
  const now = project.text.toString();
  const [gone, added] = [linesOnlyIn(content.text, now).length, linesOnlyIn(now, content.text).length];
  const lists = changedLists(project, content).length;
  const parts = [
    gone > 0 && `${counted(gone, "line")} only then`,
    added > 0 && `${counted(added, "line")} only now`,
    gone + added === 0 && content.text !== now && "lines in another order",
    lists > 0 && counted(lists, "other list"),
  ];
  return parts.filter(Boolean).join(", ") || "the same as now";
}

interface Entry extends VersionContent {
  version: EarlierVersion;
  summary: string;
}

/** The newest first, one at a time, so that long texts do not hold up the dialog. Null until the store has answered. */
function useEntries(project: Project): Entry[] | null {
  const [entries, setEntries] = useState<Entry[] | null>(null);
  useEffect(() => {
    let isWanted = true;
    void earlierVersions(project).then(async (versions) => {
      if (versions.length === 0) setEntries([]);
      for (const version of versions) {
        const content = await version.content();
        if (!isWanted) return;
        const entry = content && { ...content, version, summary: summaryOf(project, content) };
        setEntries((before) => [...(before ?? []), ...(entry ? [entry] : [])]);
      }
    });
    return () => {
      isWanted = false;
    };
  }, []);
  return entries;
}

function Differences({ project, entry }: { project: Project; entry: Entry }) {
  const titleOf = (id: string) => catalogue.value?.views.find((view) => view.id === id)?.title ?? id;
  const lists = changedLists(project, entry);
  const now = project.text.toString();
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <section class="differences" aria-label="What differs" tabIndex={0}>
      <Difference label="Project text" then={entry.text} now={now} />
      {lists.map(({ view, control, text, now }) => (
        <Difference
          key={`${view} ${control}`}
          label={`Typed into ${titleOf(view)}: ${control}`}
          then={text}
          now={now}
        />
      ))}
      {entry.text === now && lists.length === 0 && <p class="empty">The project is the same now.</p>}
    </section>
  );
}

export function VersionsDialog() {
  const project = useProject();
  const entries = useEntries(project);
  const [chosen, setChosen] = useState<Entry | null>(null);
  const entry = chosen ?? entries?.[0];

  function restore({ text, lists, version }: Entry) {
    closeDialog();
    restoreVersion(project, { text, lists });
    const notice = `Restored the version of ${moment(version.at)}. What it replaced is under Earlier versions.`;
    project.notices.show({ topic: "action", tone: "note", text: notice });
  }
  function open({ text, lists }: Entry) {
    closeDialog();
    openProject({ text, view: { settings: lists } }, "copy");
  }

  const footer = entry && (
    <>
      <button type="button" onClick={() => open(entry)}>
        Open as a new project
      </button>
      <button type="button" class="primary" onClick={() => restore(entry)}>
        Restore this version
      </button>
    </>
  );
  return (
    <Dialog title={`Earlier versions of "${project.title.value}"`} wide onClose={closeDialog} footer={footer}>
      {entries?.length === 0 && <p class="empty">There are none yet. They are kept as you change the project.</p>}
      {entry && (
        <div class="versions">
          <ul aria-label="Versions">
            {entries?.map((other) => (
              <li key={other.version.id}>
                <button
                  type="button"
                  class="summary"
                  aria-current={other === entry || undefined}
                  onClick={() => setChosen(other)}
                >
                  <b>{moment(other.version.at)}</b>
                  <span>
                    {counted(other.version.lines, "line")}, {REASONS[other.version.reason]}
                  </span>
                  <span>{other.summary}</span>
                </button>
              </li>
            ))}
          </ul>
          <Differences key={entry.version.id} project={project} entry={entry} />
        </div>
      )}
    </Dialog>
  );
}
