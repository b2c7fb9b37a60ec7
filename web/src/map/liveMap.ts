import { computed, signal } from "@preact/signals";
import { theme } from "../basics/theme.ts";
import { engine } from "../engine/client.ts";
import type { MapReply, MapRequest, Range } from "../engine/protocol.ts";
import { Live } from "../project/live.ts";
import { perProject } from "../project/project.ts";
import type { Size } from "../widgets/useSize.ts";

export const mapOf = perProject((project) => {
  const { view, result } = project;
  const size = signal<Size | null>(null);
  /** While a point is dragged, the map must not refit or rescale under the pointer. */
  const heldView = signal<{ range: Range; magnification: number } | null>(null);

  /** Each end apart, so that the map is asked for again only when one of them changes. */
  const selectedNames = (["from", "to"] as const).map((end) =>
    computed(() => result.value?.shown.points.names[project.selection.selected.value?.[end] ?? -1]),
  );

  function request(): MapRequest | null {
    if (view.tab.value !== "map" || !result.value || !size.value) return null;
    return {
      ...size.value,
      range: heldView.value?.range ?? view.range.value,
      magnification: heldView.value?.magnification ?? view.magnification.value,
      colouring: view.colouring.value,
      selected: selectedNames.flatMap((name) => name.value ?? []),
      theme: theme.value,
    };
  }

  const live = new Live<MapRequest, MapReply>(project, request, (wanted) => engine.call("map", wanted));
  return { size, heldView, live };
});
