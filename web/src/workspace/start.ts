/** What the page opens on: a link, else this tab's project, else the last one used, else the example. */

import example from "../../../py/neupunkt/examples/jordan-intersection.npt";
import { findStay } from "../keeping/autosave.ts";
import { listProjects, readProject } from "../keeping/projects.ts";
import type { StoredProject } from "../keeping/records.ts";
import { rescue } from "../keeping/rescue.ts";
import { addProject, fromStore } from "../keeping/shelf.ts";
import { decodeLink, isLink } from "../links/codec.ts";
import { currentProject } from "../project/current.ts";
import { placeOfEntry, placeOfTab } from "./address.ts";
import { announce, openLink, reopenProject, show } from "./opening.ts";

export { example };

/** A store that does not answer must not keep the page empty. */
const STORE_PATIENCE_MS = 5000;

interface Last extends StoredProject {
  /** The history's entry names it, so a link in the address has been opened before. */
  isOfEntry: boolean;
}

async function lastProject(): Promise<Last | null> {
  const places = [placeOfEntry(), placeOfTab()];
  const rescued = await rescue();
  for (const place of places) {
    const found = place && (await readProject(rescued.get(place.writer ?? "") ?? place.id));
    if (found) return { ...found, isOfEntry: place === places[0] };
  }
  const newest = (await listProjects()).find(({ deletedAt }) => deletedAt === null);
  const found = newest && (await readProject(newest.id));
  return found ? { ...found, isOfEntry: false } : null;
}

/** Back and Forward, and a link followed while the page is open. */
function followHistory(): void {
  window.addEventListener("popstate", () => {
    const place = placeOfEntry();
    if (!place) return;
    const stay = findStay(({ writer }) => writer === place.writer);
    if (stay?.isAhead) show(stay.project, { exists: true });
    else void reopenProject(stay?.id ?? place.id, { exists: true });
  });
  window.addEventListener("hashchange", () => {
    if (!placeOfEntry() && isLink(location.hash)) void openLink(location.hash, true);
  });
}

export async function openFirstProject(): Promise<void> {
  followHistory();
  const fragment = isLink(location.hash) ? location.hash : "";
  // A store that refuses says why when the first write fails.
  const asking = lastProject().catch(() => null);
  const patience = new Promise<"late">((resolve) => setTimeout(resolve, STORE_PATIENCE_MS, "late"));
  const answer = await Promise.race([asking, patience]);
  const last = answer === "late" ? null : answer;
  const isReload = last?.isOfEntry && fragment && (await decodeLink(fragment).catch(() => null))?.text === last.text;
  if (fragment && !isReload) await openLink(fragment, true);
  if (!currentProject.peek().isOpen.peek()) {
    show(last ? fromStore(last) : addProject({ text: example }, "example"), { fragment: isReload ? fragment : "" });
  }
  if (answer !== "late") return;
  void asking.then((late) => late && announce(fromStore(late), `Your last project, "${late.record.title}", has come.`));
}
