import { useId } from "preact/hooks";
import { ProblemList } from "../feedback/ProblemList.tsx";
import { closeImport, confirmImport } from "../files/importing.ts";
import type { ImportJob } from "../files/importJob.ts";
import { Blocks } from "../views/Blocks.tsx";
import { Dialog } from "../widgets/Dialog.tsx";

interface OptionsProps {
  legend: string;
  options: { value: string; label: string }[];
  chosen: string | undefined;
  onChoose: (value: string) => void;
}

function Options({ legend, options, chosen, onChoose }: OptionsProps) {
  const name = useId();
  return (
    <fieldset class={chosen === undefined ? "question open" : "question"}>
      <legend>{legend}</legend>
      {options.map(({ value, label }) => (
        <label key={value} class="toggle">
          <input type="radio" name={name} checked={value === chosen} onChange={() => onChoose(value)} />
          {label}
        </label>
      ))}
    </fieldset>
  );
}

function statusOf(job: ImportJob): string {
  const [outcome, { answers }] = [job.outcome.value, job.choices.value];
  if (!outcome) return "Reading…";
  if (outcome.text !== null) return job.openedAs === null ? "" : "The project that was made from it stays as it is.";
  const isAsking = outcome.questions.some(({ id, assumed }) => (answers[id] ?? assumed) === undefined);
  return isAsking ? "Answer the questions to go on." : "Your project is unchanged.";
}

function Footer({ job }: { job: ImportJob }) {
  const text = job.outcome.value?.text ?? null;
  const isReview = job.openedAs !== null;
  function pasteAsText() {
    closeImport(job);
    job.paste?.asText?.();
    job.paste?.onImported();
  }
  return (
    <>
      <p role="status">{statusOf(job)}</p>
      {job.paste?.asText && (
        <button type="button" onClick={pasteAsText}>
          Paste as plain text
        </button>
      )}
      <button type="button" onClick={() => closeImport(job)}>
        {isReview ? "Done" : "Cancel"}
      </button>
      {!(isReview && text === job.openedAs) && (
        <button type="button" class="primary" disabled={text === null} onClick={() => confirmImport(job)}>
          {isReview ? "Open as a new project" : job.choices.value.joining ? "Add" : "Open"}
        </button>
      )}
    </>
  );
}

function Destination({ job }: { job: ImportJob }) {
  const { isOpen, title } = job.project;
  const joinLabel = isOpen.value ? "Add to this project" : `Add to "${title.value}", which was open when you chose it`;
  return (
    <Options
      legend="Where should it go?"
      options={[
        { value: "new", label: "Open as a new project" },
        { value: "join", label: joinLabel },
      ]}
      chosen={job.choices.value.joining ? "join" : "new"}
      onChoose={(value) => job.read({ joining: value === "join" })}
    />
  );
}

export function ImportDialog({ job }: { job: ImportJob }) {
  const [{ answers, joining }, questions, outcome] = [job.choices.value, job.questions.value, job.outcome.value];
  const notes = outcome?.problems.filter(({ severity }) => severity === "note") ?? [];
  const faults = outcome?.problems.filter(({ severity }) => severity !== "note") ?? [];
  const isUnreadable = outcome?.text === null && !joining && questions.length + outcome.preview.length === 0;
  const isReview = job.openedAs !== null;
  const title = isReview ? `How ${job.names} was understood` : `Import ${job.names}`;
  return (
    <Dialog title={title} wide onClose={() => closeImport(job)} footer={<Footer job={job} />}>
      {!isUnreadable && !isReview && <Destination job={job} />}
      {questions.map(({ id, text, options, assumed }) => (
        <Options
          key={id}
          legend={text}
          options={options}
          chosen={answers[id] ?? assumed}
          onChoose={(value) => job.read({ answers: { ...answers, [id]: value } })}
        />
      ))}
      {faults.length > 0 && <ProblemList problems={faults} foreign />}
      {outcome && <Blocks blocks={outcome.preview} stale={false} onChange={() => undefined} />}
      {notes.length > 0 && <ProblemList problems={notes} foreign />}
    </Dialog>
  );
}
