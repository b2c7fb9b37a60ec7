import { computed } from "@preact/signals";
import { engine } from "../engine/client.ts";
import { mapOf } from "../map/liveMap.ts";
import { viewportOf } from "../map/viewport.ts";
import { catalogueFailure } from "../project/catalogue.ts";
import { errands } from "../project/computation.ts";
import { currentProject } from "../project/current.ts";
import type { Project } from "../project/project.ts";
import { reportOf } from "../report/liveReport.ts";
import { liveViewOf } from "../views/liveView.ts";

type PageState = "loading" | "busy" | "ready" | "error";

function stateOfTab(project: Project): PageState {
  const tab = project.view.tab.value;
  const isView = tab !== "map" && tab !== "report";
  if (isView && catalogueFailure.value) return "error";
  if (isView && liveViewOf(project).obstacle.value) return "ready";
  if (tab === "report" && !project.isAdjusted.value) return "ready";
  const { live } = (isView ? liveViewOf : tab === "map" ? mapOf : reportOf)(project);
  if (!live.done.value) return "busy";
  if (live.latest.value?.failure) return "error";
  return tab === "map" && viewportOf(project).isSteered.value ? "busy" : "ready";
}

let answeredOnce = false;

/** The value of `<body data-state>`. */
export const pageState = computed((): PageState => {
  const project = currentProject.value;
  answeredOnce ||= project.answer.value !== null;
  if (engine.status.value.stage === "failed") return "error";
  if (errands.value === 0 && project.halt.value) return "error";
  if (errands.value > 0 || !project.settled.value) return answeredOnce ? "busy" : "loading";
  return project.upToDate.value ? stateOfTab(project) : "error";
});
