import { createRef } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { saveFile } from "../basics/download.ts";
import { Failure, Placeholder } from "../feedback/Placeholder.tsx";
import { filesHovering } from "../files/receiving.ts";
import { viewsOf } from "../project/catalogue.ts";
import { useProject } from "../project/current.ts";
import type { Project } from "../project/project.ts";
import { fileStem } from "../project/title.ts";
import { PointPicker } from "../views/PointPicker.tsx";
import { IconButton } from "../widgets/Icon.tsx";
import { Menu } from "../widgets/Menu.tsx";
import { reportOf } from "./liveReport.ts";

/** About 4,000 observations. The frame shares the page's thread, which a longer report would block for many seconds. */
const MOST_SHOWN_CHARACTERS = 1_500_000;

export const reportFrame = createRef<HTMLIFrameElement>();

/** A report that belongs to an earlier text is not printed: paper would carry no mark of that. */
export function printReport(project: Project): void {
  if (reportOf(project).live.done.peek()) reportFrame.current?.contentWindow?.print();
}

function StudyChooser() {
  const project = useProject();
  const { studies } = project.view;
  const { includedStudies } = reportOf(project);
  const point = project.selection.studyPoint.value;
  if (point === null) return null;
  const items = viewsOf("study").map(({ id, title }) => ({
    label: title,
    disabled: includedStudies.value.some((study) => study.id === id && study.point === point),
    run: () => {
      studies.value = [...studies.value, { id, point }];
    },
  }));
  return (
    <>
      <PointPicker />
      <Menu label="Add a point study" items={items} />
      {includedStudies.value.map(({ id, point, title }) => (
        <span key={`${id} ${point}`} class="chip">
          {point}: {title}
          <IconButton
            icon="close"
            label={`Leave out ${point}: ${title}`}
            onClick={() => {
              studies.value = studies.value.filter((study) => study.id !== id || study.point !== point);
            }}
          />
        </span>
      ))}
    </>
  );
}

/** Keys and drops on the report go to its frame's window and not to the page's, so `listen` is given each such window. */
export function ReportPanel({ listen }: { listen: (frame: Window) => void }) {
  const project = useProject();
  const { settled, isAdjusted, outOfDate } = project;
  const liveReport = reportOf(project).live;
  const loadedHtml = useRef<string | null>(null);
  const isDraft = project.upToDate.value && !isAdjusted.value;
  const outcome = isDraft ? null : liveReport.latest.value;
  const whole = outcome?.reply?.html ?? null;
  const isTooLong = whole !== null && whole.length > MOST_SHOWN_CHARACTERS;
  const html = isTooLong ? null : whole;
  const current = whole !== null && liveReport.done.value;

  useLayoutEffect(() => {
    if (html !== loadedHtml.current) loadedHtml.current = null;
    if (outcome && html === loadedHtml.current) liveReport.markDrawn(outcome);
  }, [outcome]);

  return (
    <div class="report-panel">
      <div class="report-bar">
        <StudyChooser />
        <span class="report-buttons">
          <button
            type="button"
            disabled={!current}
            onClick={() => saveFile(`${fileStem(project.title.peek())}-report.html`, "text/html", whole ?? "")}
          >
            Save as HTML
          </button>
          <button type="button" class="primary" disabled={!current || isTooLong} onClick={() => printReport(project)}>
            Print
          </button>
        </span>
      </div>
      <div class={filesHovering.value ? "report-sheet covered" : "report-sheet"}>
        {html !== null && (
          // The report's policy forbids scripts, as does the page's, which it inherits. The sandbox cannot:
          // WebKit would then mute our listeners for keys and drops. Printing needs the same origin and modals.
          // A new frame for each report keeps them out of the browser's history.
          <iframe
            key={html}
            ref={reportFrame}
            title="Report"
            data-testid="report"
            class={outOfDate.value ? "stale" : undefined}
            sandbox="allow-same-origin allow-modals allow-scripts"
            srcdoc={html}
            onLoad={({ currentTarget: { contentWindow } }) => {
              if (contentWindow) listen(contentWindow);
              loadedHtml.current = html;
              if (outcome) liveReport.markDrawn(outcome);
            }}
          />
        )}
        {isTooLong && (
          <p class="placeholder">
            This report has {Math.ceil(whole.length / 1e6)} MB, too much to show here. Save it as HTML, and open that
            file to read or print it.
          </p>
        )}
        {outcome?.failure && <Failure message={outcome.failure} onRetry={() => liveReport.retry()} />}
        {!outcome && settled.value && !isAdjusted.value && (
          <p class="placeholder">The report needs a result. The list of problems says what is missing.</p>
        )}
        {!outcome && (!settled.value || isAdjusted.value) && <Placeholder />}
      </div>
    </div>
  );
}
