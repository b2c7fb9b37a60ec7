import { RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, type EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { wordsOf } from "../project/words.ts";

const LONGEST_COLOURED_LINE = 2000;
const switchedOff = Decoration.line({ class: "npt-off" });

/** Lines stand alone in this format, so only the visible ones are ever read. */
function colourViewport(view: EditorView): DecorationSet {
  const builder = new RangeSetBuilder<Decoration>();
  for (let position = view.viewport.from; position <= view.viewport.to; ) {
    const line = view.state.doc.lineAt(position);
    const words = wordsOf(line.text.slice(0, LONGEST_COLOURED_LINE));
    if (words.some((word) => word.kind === "inner" && word.text === "off")) {
      builder.add(line.from, line.from, switchedOff);
    }
    for (const { from, to, kind } of words) {
      if (kind !== "plain") builder.add(line.from + from, line.from + to, Decoration.mark({ class: `npt-${kind}` }));
    }
    position = line.to + 1;
  }
  return builder.finish();
}

export const highlighting = ViewPlugin.define(
  (view) => ({
    decorations: colourViewport(view),
    update(update: ViewUpdate) {
      if (update.docChanged || update.viewportChanged) this.decorations = colourViewport(update.view);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);
