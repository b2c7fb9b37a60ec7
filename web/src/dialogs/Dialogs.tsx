import { importJobs } from "../files/importing.ts";
import { useProject } from "../project/current.ts";
import { shownDialog } from "../workspace/dialog.ts";
import { FaultDialog } from "./FaultDialog.tsx";
import { ImportDialog } from "./ImportDialog.tsx";
import { PasteDialog } from "./PasteDialog.tsx";
import { RecentDialog } from "./RecentDialog.tsx";
import { ShareDialog } from "./ShareDialog.tsx";
import { VersionsDialog } from "./VersionsDialog.tsx";

export function Dialogs() {
  const { number } = useProject();
  const shown = shownDialog.value;
  const [job] = importJobs.value;
  return (
    <>
      {shown === "paste" && <PasteDialog />}
      {shown === "recent" && <RecentDialog />}
      {shown === "versions" && <VersionsDialog key={`versions ${number}`} />}
      {shown === "share" && <ShareDialog key={`share ${number}`} />}
      {shown === "fault" && <FaultDialog />}
      {job && <ImportDialog key={job.number} job={job} />}
    </>
  );
}
