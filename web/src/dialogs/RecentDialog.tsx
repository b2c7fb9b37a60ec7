import { useSignal, useSignalEffect } from "@preact/signals";
import { useState } from "preact/hooks";
import { messageOf } from "../basics/notices.ts";
import { counted } from "../basics/wording.ts";
import { saveAllProjects } from "../files/archive.ts";
import { refusal } from "../keeping/autosave.ts";
import { storeChanges } from "../keeping/database.ts";
import { isPersistent } from "../keeping/persistence.ts";
import { forEachText } from "../keeping/projects.ts";
import { type ProjectRecord, unsavedPart } from "../keeping/records.ts";
import { allRecords } from "../keeping/shelf.ts";
import { Dialog } from "../widgets/Dialog.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { closeDialog } from "../workspace/dialog.ts";
import { Bin } from "./Bin.tsx";
import { factsOf, RecentEntry } from "./RecentEntry.tsx";

/** The projects in whose row or text every word occurs. */
async function search(records: ProjectRecord[], query: string): Promise<ProjectRecord[]> {
  const words = query.toLowerCase().match(/\S+/g);
  if (!words) return records;
  const lacking = (wanted: string[], text: string) => wanted.filter((word) => !text.includes(word));
  const rowOf = (record: ProjectRecord) => `${record.title} ${factsOf(record)}`.toLowerCase();
  const missing = new Map(records.map((record) => [record.id, lacking(words, rowOf(record))]));
  // Without the store, the rows are all there is to search.
  await forEachText((id, text) => missing.set(id, lacking(missing.get(id) ?? [], text.toLowerCase()))).catch(() => {});
  return records.filter(({ id }) => missing.get(id)?.length === 0);
}

function Safety({ records }: { records: ProjectRecord[] }) {
  const unsaved = records.filter((record) => record.deletedAt === null && unsavedPart(record)).length;
  if (isPersistent.value || unsaved === 0) {
    return <p class="hint">These are kept in this browser only, and go when its site data is cleared.</p>;
  }
  return (
    <p class="callout warning">
      <Icon name="warning" />
      <span>
        {counted(unsaved, "project")} {unsaved === 1 ? "is" : "are"} in no file. This browser has not promised to keep
        its storage: Safari clears it after seven days of use without a visit here.
      </span>
    </p>
  );
}

export function RecentDialog() {
  const query = useSignal("");
  const lists = useSignal<{ all: ProjectRecord[]; found: ProjectRecord[] } | null>(null);
  const [failure, setFailure] = useState("");
  const [showsBin, setShowsBin] = useState(false);
  /** Deleted just now. They keep their rows, so that nothing slides under the pointer. */
  const [justBinned, setJustBinned] = useState<string[]>([]);

  useSignalEffect(() => {
    void [storeChanges.value, refusal.value];
    const words = query.value;
    let isWanted = true;
    void allRecords().then(async (all) => {
      const found = await search(all, words);
      if (isWanted) lists.value = { all, found };
    });
    return () => {
      isWanted = false;
    };
  });

  function attempt(change: Promise<void>): void {
    setFailure("");
    change.catch((error: unknown) => setFailure(`That was not done: ${messageOf(error)}`));
  }

  const { all = [], found = [] } = lists.value ?? {};
  const isBinned = ({ deletedAt }: ProjectRecord) => deletedAt !== null;
  const listed = found.filter((record) => !isBinned(record) || justBinned.includes(record.id));
  const switchList = () => {
    setJustBinned([]);
    setShowsBin(!showsBin);
  };
  const footer = (
    <>
      <button type="button" class="quiet" onClick={switchList}>
        {showsBin ? "Back to the projects" : `Bin (${found.filter(isBinned).length})`}
      </button>
      <p role="alert">{failure}</p>
      <button type="button" class="primary" onClick={saveAllProjects}>
        Save all projects
      </button>
    </>
  );
  return (
    <Dialog title={showsBin ? "Bin" : "Recent projects"} wide onClose={closeDialog} footer={footer}>
      <input
        type="search"
        aria-label="Search the projects"
        placeholder="Search titles and texts"
        data-autofocus={matchMedia("(hover: hover)").matches || undefined}
        value={query.value}
        onInput={(event) => {
          query.value = event.currentTarget.value;
        }}
      />
      {showsBin ? (
        <Bin records={found.filter(isBinned)} attempt={attempt} />
      ) : (
        <>
          <ul class="recent">
            {listed.map((record) => (
              <RecentEntry
                key={record.id}
                record={record}
                attempt={attempt}
                onBinned={() => setJustBinned([...justBinned, record.id])}
              />
            ))}
          </ul>
          {lists.value && listed.length === 0 && <p class="empty">No project has all these words.</p>}
          <Safety records={all} />
        </>
      )}
    </Dialog>
  );
}
