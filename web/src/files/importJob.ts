/** Files on their way into a project, with what the user has chosen and what the engine has made of them. */

import type { Text } from "@codemirror/state";
import { batch, signal } from "@preact/signals";
import { messageOf, pageProblem } from "../basics/notices.ts";
import { Cancelled, engine } from "../engine/client.ts";
import type { Imported, Upload } from "../engine/protocol.ts";
import { runErrand } from "../project/computation.ts";
import type { Project } from "../project/project.ts";

export interface Choices {
  answers: { [id: string]: string };
  /** Add to the job's project, rather than open as a new one. */
  joining: boolean;
}

export interface Paste {
  /** Puts the cells into the editor as they are. */
  asText?: () => void;
  onImported: () => void;
}

function failed(error: unknown): Imported {
  const message = error instanceof Cancelled ? "Cancelled." : messageOf(error);
  return { text: null, problems: [pageProblem(message)], isFree: false, questions: [], preview: [] };
}

let jobsMade = 0;

export class ImportJob {
  readonly number = ++jobsMade;
  readonly choices = signal<Choices>({ answers: {}, joining: false });
  /** Null while the engine reads. */
  readonly outcome = signal<Imported | null>(null);
  /** Those of the last outcome. They stay in view while the engine reads again. */
  readonly questions = signal<Imported["questions"]>([]);
  /** The text that the files have been opened as already. The dialog then only shows how. */
  openedAs: string | null = null;
  private joinedText: Text | null = null;

  /** `project` is the one that was open when the files were chosen, and the only one that they can join. */
  constructor(
    readonly files: Upload[],
    readonly project: Project,
    readonly paste: Paste | null,
  ) {}

  get names(): string {
    return this.files.length > 3 ? `${this.files.length} files` : this.files.map(({ name }) => name).join(", ");
  }

  /** Whether the outcome lacks changes that the project has had since. */
  get isBehind(): boolean {
    return this.joinedText !== null && this.joinedText !== this.project.text.doc.peek();
  }

  async read(change: Partial<Choices> = {}): Promise<void> {
    const choices = { ...this.choices.peek(), ...change };
    batch(() => {
      this.choices.value = choices;
      this.outcome.value = null;
    });
    const joinedText = choices.joining ? this.project.text.doc.peek() : null;
    const request = { files: this.files, answers: choices.answers, into: joinedText?.toString() ?? null };
    const outcome = await runErrand(() => engine.call("import", request).catch(failed));
    if (this.choices.peek() !== choices) return;
    this.joinedText = joinedText;
    batch(() => {
      this.outcome.value = outcome;
      // After a failure, the answer that caused it must stay open to change.
      if (outcome.text !== null || outcome.questions.length > 0) this.questions.value = outcome.questions;
    });
  }
}
