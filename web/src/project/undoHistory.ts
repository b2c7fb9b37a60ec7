/** A text's undo history in the form that outlives the page: CodeMirror's own JSON. */

import { historyField } from "@codemirror/commands";
import { EditorState, type Extension } from "@codemirror/state";

export const MOST_UNDO_STEPS = 500;
const MOST_STORED_CHARACTERS = 20_000_000;

const FIELDS = { history: historyField };

/** The steps that are next in turn, as far as there is room. The very next one always stays. */
function nextSteps(steps: { selectionsAfter: unknown[] }[]): string {
  const kept: string[] = [];
  let characters = 0;
  for (const step of steps.slice(-MOST_UNDO_STEPS).reverse()) {
    // Redo needs the first place of the cursor after a step, and not all its wanderings.
    const json = JSON.stringify({ ...step, selectionsAfter: step.selectionsAfter.slice(0, 1) });
    characters += json.length;
    if (characters > MOST_STORED_CHARACTERS && kept.length > 0) break;
    kept.push(json);
  }
  return `[${kept.reverse().join()}]`;
}

export function storedForm(state: EditorState): { text: string; history: string } {
  const { doc, selection, history } = state.toJSON(FIELDS);
  const steps = `"done":${nextSteps(history.done)},"undone":${nextSteps(history.undone)}`;
  return { text: doc, history: `{"selection":${JSON.stringify(selection)},${steps}}` };
}

/** A history that cannot be read is left out: the text must open all the same. */
export function editorState(text: string, history: string | null, extensions: Extension): EditorState {
  if (history !== null) {
    try {
      const { selection, done, undone } = JSON.parse(history);
      return EditorState.fromJSON({ doc: text, selection, history: { done, undone } }, { extensions }, FIELDS);
    } catch (error) {
      console.warn("The undo history could not be read:", error);
    }
  }
  return EditorState.create({ doc: text, extensions });
}
