import type { Text } from "@codemirror/state";
import { computed, effect, type ReadonlySignal, signal, untracked } from "@preact/signals";
import { messageOf } from "../basics/notices.ts";
import { Cancelled } from "../engine/client.ts";
import type { Project } from "./project.ts";

export interface Wish<Argument> {
  argument: Argument;
  text: Text;
}

export interface Outcome<Argument, Reply> {
  wish: Wish<Argument>;
  reply: Reply | null;
  failure: string | null;
}

const KEPT_MARKS = 1000;
let marks = 0;

/**
 * Something that the engine draws from the result, such as the map, kept in step with what the user wants.
 * One request is under way at a time and wishes in between are dropped, so a slider never builds a backlog.
 */
export class Live<Argument, Reply> {
  readonly latest = signal<Outcome<Argument, Reply> | null>(null);
  /** What is on the screen is what is wanted. */
  readonly done: ReadonlySignal<boolean>;
  private readonly drawn = signal<Wish<Argument> | null>(null);
  private readonly wish: ReadonlySignal<Wish<Argument> | null>;
  private readonly ask: (argument: Argument) => Promise<Reply>;
  private readonly project: Project;
  private asking = false;

  /** `argument` gives null while nothing is to be drawn. */
  constructor(project: Project, argument: () => Argument | null, ask: (argument: Argument) => Promise<Reply>) {
    this.project = project;
    this.ask = ask;
    this.wish = computed(() => {
      const wanted = project.settled.value ? argument() : null;
      return wanted === null ? null : { argument: wanted, text: project.text.doc.value };
    });
    this.done = computed(() => this.wish.value !== null && this.drawn.value === this.wish.value);
    effect(() => {
      if (!project.isOpen.value) this.latest.value = null;
    });
    effect(() => {
      if (this.wish.value) untracked(() => void this.follow());
    });
  }

  /** The component calls this once the outcome is on the screen. */
  markDrawn(outcome: Outcome<Argument, Reply>): void {
    if (++marks % KEPT_MARKS === 0) performance.clearMarks("drawn");
    performance.mark("drawn");
    this.drawn.value = outcome.wish;
  }

  retry(): void {
    this.latest.value = null;
    this.drawn.value = null;
    void this.follow();
  }

  private async follow(): Promise<void> {
    if (this.asking) return;
    this.asking = true;
    let asked: Wish<Argument> | null = null;
    for (let wish = this.wish.peek(); wish && wish !== asked; wish = this.wish.peek()) {
      asked = wish;
      const outcome = await this.fetch(wish);
      const { isOpen, text } = this.project;
      if (outcome && isOpen.peek() && wish.text === text.doc.peek()) this.latest.value = outcome;
    }
    this.asking = false;
  }

  private async fetch(wish: Wish<Argument>): Promise<Outcome<Argument, Reply> | null> {
    const last = this.latest.peek();
    // Asking again by itself for what has just killed the worker would never end.
    if (last?.failure && last.wish.text === wish.text) {
      if (JSON.stringify(last.wish.argument) === JSON.stringify(wish.argument)) return { ...last, wish };
    }
    try {
      return { wish, reply: await this.ask(wish.argument), failure: null };
    } catch (error) {
      return error instanceof Cancelled ? null : { wish, reply: null, failure: messageOf(error) };
    }
  }
}
