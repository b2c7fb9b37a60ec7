/**
 * Text with line breaks that is entered in one piece, as by an input method, dictation or a text expander.
 * The browser rebuilds the editor's elements for it, and CodeMirror misreads them: it loses a break, or joins two lines
 * far above. So such text is taken from the event that announces it, and what the browser makes of it is ignored.
 */

import type { EditorState } from "@codemirror/state";
import { EditorView, ViewPlugin } from "@codemirror/view";

interface Entry {
  from: number;
  to: number;
  text: string;
}

const hasBreak = (text: string): boolean => /[\r\n]/.test(text);

/** The text of a composition so far, which stands around the cursor; else the selection. */
function composedRange({ doc, selection: { main } }: EditorState, composed: string): { from: number; to: number } {
  const line = doc.lineAt(main.from);
  const column = line.text.indexOf(composed, main.to - line.from - composed.length);
  const [from, to] = [line.from + column, line.from + column + composed.length];
  return composed !== "" && column >= 0 && from <= main.from ? { from, to } : main;
}

/** The editor hears of a selection only after a moment, and a text expander does not wait for that. */
function selectedRange(view: EditorView): { from: number; to: number } {
  const selection = getSelection();
  const range = selection?.rangeCount ? selection.getRangeAt(0) : null;
  if (!range || !view.contentDOM.contains(range.commonAncestorContainer)) return view.state.selection.main;
  return {
    from: view.posAtDOM(range.startContainer, range.startOffset),
    to: view.posAtDOM(range.endContainer, range.endOffset),
  };
}

class Entering {
  /** The end of a composition cannot be cancelled, so its text waits until the browser has done. */
  waiting: Entry | null = null;
  composed = "";

  constructor(private readonly view: EditorView) {}

  announce(event: InputEvent): boolean {
    if (!event.data || !hasBreak(event.data) || this.view.state.readOnly) return false;
    const { from, to } = event.cancelable ? selectedRange(this.view) : composedRange(this.view.state, this.composed);
    this.waiting = { from, to, text: event.data };
    if (event.cancelable) this.enter();
    else setTimeout(() => this.enter());
    return event.cancelable;
  }

  enter(): void {
    if (!this.waiting) return;
    const { from, to, text } = this.waiting;
    this.waiting = null;
    const insert = this.view.state.toText(text);
    const selection = { anchor: from + insert.length };
    this.view.dispatch({ changes: { from, to, insert }, selection, scrollIntoView: true, userEvent: "input.type" });
  }

  destroy(): void {
    this.waiting = null;
  }
}

const entering = ViewPlugin.fromClass(Entering, {
  eventHandlers: {
    beforeinput(event) {
      return this.announce(event);
    },
    compositionupdate({ data }) {
      if (!hasBreak(data)) this.composed = data;
    },
    compositionend() {
      this.composed = "";
      this.enter();
    },
  },
});

export const severalLines = [entering, EditorView.inputHandler.of((view) => Boolean(view.plugin(entering)?.waiting))];
