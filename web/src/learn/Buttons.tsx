/** The ways into the gallery and the help. */

import "./learn.css";
import { examples, helpPages } from "./content.ts";
import { Gallery } from "./Gallery.tsx";
import { Help } from "./Help.tsx";
import { openDialog, showHelp } from "./state.ts";

/** For the views whose page is not methods/ID. */
const VIEW_HELP: Record<string, string | undefined> = {
  fit: "adjustment#tests",
  causes: "causes#reading-the-evidence",
  blunders: "adjustment#blunders",
  reliability: "adjustment#internal-and-external-reliability",
  relative: "adjustment#precision",
};

export function LearnButton({ dialog }: { dialog: "examples" | "help" }) {
  const { load } = dialog === "examples" ? examples : helpPages;
  return (
    <button
      id={`show-${dialog}`}
      type="button"
      class="quiet"
      onPointerEnter={load}
      onClick={() => {
        openDialog.value = dialog;
      }}
    >
      {dialog === "examples" ? "Examples" : "Help"}
    </button>
  );
}

export function ViewHelp({ view }: { view: string }) {
  return (
    <button type="button" class="link view-help" onClick={() => showHelp(VIEW_HELP[view] ?? `methods/${view}`)}>
      How it works
    </button>
  );
}

export function LearnDialogs() {
  if (openDialog.value === null) return null;
  return openDialog.value === "examples" ? <Gallery /> : <Help />;
}
