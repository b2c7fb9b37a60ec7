import { saveDownload } from "../basics/download.ts";
import { messageOf } from "../basics/notices.ts";
import { Cancelled, engine } from "../engine/client.ts";
import { catalogue, catalogueFailure, catalogueWanted } from "../project/catalogue.ts";
import { useProject } from "../project/current.ts";
import type { Project } from "../project/project.ts";
import { Menu } from "../widgets/Menu.tsx";

async function save({ title, notices }: Project, id: string): Promise<void> {
  try {
    const { problems, ...file } = await engine.call("export", { id, title: title.peek() });
    saveDownload(file);
    if (problems.length === 0) notices.dismiss("action");
    else notices.show({ topic: "action", tone: "warning", text: `${file.name} does not hold everything.`, problems });
  } catch (error) {
    if (!(error instanceof Cancelled)) notices.show({ topic: "action", tone: "error", text: messageOf(error) });
  }
}

export function ExportMenu() {
  const project = useProject();
  // A file carries no mark of being out of date, so none is written from an earlier text.
  const ready = project.settled.value && project.isAdjusted.value;
  const items = (catalogue.value?.exports ?? []).map(({ id, label }) => ({
    label,
    disabled: !ready,
    run: () => save(project, id),
  }));
  const waiting = catalogue.value ? null : (catalogueFailure.value ?? "Loading…");
  return (
    <Menu
      label="Export"
      items={items}
      remark={ready ? waiting : "Exports need a result that belongs to the current text."}
      onOpen={() => {
        catalogueWanted.value = true;
      }}
    />
  );
}
