import { signal, useSignal, useSignalEffect } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { useProject } from "../project/current.ts";
import { Icon, IconButton } from "../widgets/Icon.tsx";
import { type Example, examples } from "./content.ts";
import { Loading } from "./Loading.tsx";
import { Prose, type Renderers } from "./Prose.tsx";
import { findPassage } from "./passages.ts";
import { showQuotation } from "./quotations.ts";
import { openDialog, showHelp, startLesson, starts } from "./state.ts";
import { sectionsOf, wordsOf } from "./tree.ts";

function Passage({ words }: { words: string }) {
  const { text } = useProject();
  const place = findPassage(text.doc.value.toString(), words);
  if (!place) return <code>{words}</code>;
  return (
    <button
      type="button"
      class="passage"
      title="Select this in the project text"
      onClick={() => text.revealRange(place.from, place.to, true)}
    >
      <code>{words}</code>
    </button>
  );
}

/** True once a quotation was looked for in vain, until the step or the results change. */
const isAstray = signal(false);

/** A link and not a button, since only a link breaks over lines with the sentence around it. */
function Quotation({ words }: { words: string }) {
  function show(event: Event) {
    event.preventDefault();
    isAstray.value = !showQuotation(words);
  }
  return (
    // biome-ignore lint/a11y/useValidAnchor: it does lead to a place in the page
    <a class="quotation" href="#panel" title="Show this among the results" onClick={show}>
      {words.split("…").at(-1)?.trim()}
    </a>
  );
}

const RENDERERS: Renderers = {
  em: (emphasis) => <Quotation words={wordsOf(emphasis)} />,
  a: (link) => <Passage words={wordsOf(link)} />,
  blockquote: (_, children) => (
    <div class="to-notice">
      <h4>Notice</h4>
      <div>{children}</div>
    </div>
  ),
};

function Frame({ title, children }: { title: string; children: ComponentChildren }) {
  const { lesson } = useProject().view;
  const folded = useSignal(false);
  const panel = useRef<HTMLElement>(null);
  useSignalEffect(() => {
    if (starts.value === 0) return;
    folded.value = false;
    // After the gallery has closed, which moves the focus too.
    const frame = requestAnimationFrame(() => {
      window.scrollTo({ top: 0 });
      panel.current?.focus();
      starts.value = 0;
    });
    return () => cancelAnimationFrame(frame);
  });
  function close() {
    lesson.value = null;
    document.getElementById("show-examples")?.focus();
  }
  return (
    <section ref={panel} class={folded.value ? "lesson folded" : "lesson"} aria-label="Lesson" tabIndex={-1}>
      <div class="pane-bar">
        <h2>{title}</h2>
        <IconButton
          icon={folded.value ? "down" : "up"}
          label={folded.value ? "Unfold the lesson" : "Fold the lesson"}
          onClick={() => {
            folded.value = !folded.value;
          }}
        />
        <IconButton icon="close" label="Close the lesson" onClick={close} />
      </div>
      {children}
    </section>
  );
}

function Steps({ example, wanted }: { example: Example; wanted: number }) {
  const { view, result } = useProject();
  const { lesson } = view;
  const steps = sectionsOf(example).slice(1);
  const step = Math.min(Math.max(Math.floor(wanted), 1), steps.length);
  const { heading, body } = steps[step - 1];
  const isLast = step === steps.length;
  const scroller = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    scroller.current?.scrollTo({ top: 0 });
  }, [example, step]);
  useLayoutEffect(() => {
    isAstray.value = false;
  }, [example, step, result.value, view.tab.value, view.views.value, view.settings.value, view.point.value]);
  function goTo(other: number) {
    if (other > steps.length) openDialog.value = "examples";
    else if (other >= 1) lesson.value = { id: example.id, step: other };
  }
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <div ref={scroller} class="lesson-step" data-testid="lesson-step" tabIndex={0} aria-live="polite">
        <h3>
          <span>
            {step} of {steps.length}
          </span>{" "}
          {heading}
        </h3>
        <div class="to-try">
          <h4>Try</h4>
          <div>
            <Prose trees={body.filter((tree) => tree[0] !== "blockquote")} renderers={RENDERERS} />
          </div>
        </div>
        <Prose trees={body.filter((tree) => tree[0] === "blockquote")} renderers={RENDERERS} />
      </div>
      <p class="lesson-hint" role="status">
        {isAstray.value && "That is not among the results now. Each step builds on those before it."}
      </p>
      <div class="lesson-foot">
        <button type="button" class="link" onClick={() => startLesson(example)}>
          Start again
        </button>
        <button type="button" class="link" onClick={() => showHelp(example.help)}>
          Read more
        </button>
        <button
          type="button"
          class="small"
          aria-label="Previous step"
          aria-disabled={step === 1}
          onClick={() => goTo(step - 1)}
        >
          <Icon name="left" />
        </button>
        <button type="button" class="primary" onClick={() => goTo(step + 1)}>
          {isLast ? "More examples" : "Next step"} <Icon name="right" />
        </button>
      </div>
    </>
  );
}

/** The lesson that the view state names, beside the live project. */
export function LessonPanel() {
  const current = useProject().view.lesson.value;
  if (!current) return null;
  const entries = examples.entries.value;
  const example = entries?.find(({ id }) => id === current.id);
  return (
    <Frame title={example ? `Lesson: ${example.title}` : "Lesson"}>
      {example && <Steps example={example} wanted={current.step} />}
      {!entries && <Loading content={examples} />}
      {entries && !example && (
        <p class="lesson-step">This version of Neupunkt does not have the lesson. The project works without it.</p>
      )}
    </Frame>
  );
}
