import { signal } from "@preact/signals";
import type { Problem } from "../engine/protocol.ts";

export interface Notice {
  /** A new notice replaces an older one on the same topic. */
  topic: "opening" | "arrival" | "link" | "storage" | "fork" | "bin" | "lists" | "action" | "fault";
  tone: Problem["severity"];
  text: string;
  problems?: Problem[];
  button?: { label: string; run: () => void };
}

export class Notices {
  readonly list = signal<Notice[]>([]);

  show(notice: Notice): void {
    this.list.value = [...this.list.peek().filter((other) => other.topic !== notice.topic), notice];
  }

  dismiss(topic: Notice["topic"]): void {
    const others = this.list.peek().filter((notice) => notice.topic !== topic);
    if (others.length < this.list.peek().length) this.list.value = others;
  }
}

/** Those that hold whichever project is open. Each project has its own besides. */
export const pageNotices = new Notices();

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A problem that the page found by itself. */
export function pageProblem(message: string, source: string | null = null): Problem {
  return { severity: "error", code: "page-refusal", message, line: null, source, points: [], actions: [] };
}
