import { useSignal } from "@preact/signals";
import type { Problem } from "../engine/protocol.ts";
import { useProject } from "../project/current.ts";
import { Icon } from "../widgets/Icon.tsx";
import { ActionButtons } from "./ActionButtons.tsx";
import { LineLinks } from "./LineLinks.tsx";

const PAGE_SIZE = 100;
const MOST_POINTS = 6;
const SEVERITY_LABELS = { error: "Error", warning: "Warning", note: "Note" };

const SEVERITIES = Object.keys(SEVERITY_LABELS);

export function worstFirst(problems: Problem[]): Problem[] {
  return problems.toSorted((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity));
}

/** The place and the message. Only lines of the project text are links. */
function Wording({ problem: { message, line, source }, foreign }: { problem: Problem; foreign: boolean }) {
  const { text, answer } = useProject();
  if (line !== null && source === null && !foreign) {
    return (
      <>
        <button type="button" class="link place" onClick={() => text.revealLine(line, true, answer.peek()?.text)}>
          Line {line}
        </button>{" "}
        <span class="message">
          <LineLinks words={message} source={answer.peek()?.text} />
        </span>
      </>
    );
  }
  const place = [source, line === null ? null : `${source ? "line" : "Line"} ${line}`].filter(Boolean).join(", ");
  return (
    <>
      {place && <span class="place">{place}:</span>} <span class="message">{message}</span>
    </>
  );
}

function Remedies({ problem }: { problem: Problem }) {
  const { text, answer, result, selection } = useProject();
  const known = result.value?.shown.points.names ?? [];
  const points = problem.points.slice(0, MOST_POINTS).filter((point) => known.includes(point));
  return (
    <>
      {points.map((point) => (
        <button key={point} type="button" class="link point-link" onClick={() => selection.select({ point })}>
          Show {point}
        </button>
      ))}
      <ActionButtons actions={problem.actions} stale={answer.value?.text !== text.doc.value} />
    </>
  );
}

/** `foreign` problems are about files being imported, so they do not point into the open project. */
export function ProblemList({ problems, foreign = false }: { problems: Problem[]; foreign?: boolean }) {
  const limit = useSignal(PAGE_SIZE);
  return (
    <ul class="problems">
      {worstFirst(problems)
        .slice(0, limit.value)
        .map((problem, index) => (
          <li key={index} class={problem.severity}>
            <Icon name={problem.severity} />
            <div>
              <span class="unseen">{SEVERITY_LABELS[problem.severity]}: </span>
              <Wording problem={problem} foreign={foreign} /> {!foreign && <Remedies problem={problem} />}
            </div>
          </li>
        ))}
      {problems.length > limit.value && (
        <li>
          <button
            type="button"
            class="small"
            onClick={() => {
              limit.value *= 4;
            }}
          >
            Show more of the {problems.length.toLocaleString("en")}
          </button>
        </li>
      )}
    </ul>
  );
}
