import { computed } from "@preact/signals";
import { engine } from "../engine/client.ts";
import type { Calls, Settings } from "../engine/protocol.ts";
import { catalogue, viewsOf } from "../project/catalogue.ts";
import { Live } from "../project/live.ts";
import { perProject } from "../project/project.ts";
import { withoutHandles } from "../project/selection.ts";

export const reportOf = perProject((project) => {
  const { view, selection, isAdjusted } = project;

  /** The chosen studies whose point and view still exist. */
  const includedStudies = computed(() =>
    view.studies.value.flatMap(({ id, point }) => {
      const entry = viewsOf("study").find((other) => other.id === id);
      return entry && selection.adjustedNames.value.includes(point) ? [{ id, point, title: entry.title }] : [];
    }),
  );

  /** A study is printed as the user has set it, but a handle's place holds only for the point that it was set for. */
  function settingsFor(id: string, point: string): Settings {
    const own = view.settings.value[id] ?? {};
    return point === selection.studyPoint.value ? own : withoutHandles(own);
  }

  function request(): Calls["report"][0] | null {
    if (view.tab.value !== "report" || !isAdjusted.value || !catalogue.value) return null;
    return { studies: includedStudies.value.map(({ id, point }) => ({ id, point, settings: settingsFor(id, point) })) };
  }

  return { includedStudies, live: new Live(project, request, (wanted) => engine.call("report", wanted)) };
});
