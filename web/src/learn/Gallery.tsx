import { theme } from "../basics/theme.ts";
import { Dialog } from "../widgets/Dialog.tsx";
import { type Example, examples } from "./content.ts";
import { Loading } from "./Loading.tsx";
import { closeDialog, startLesson } from "./state.ts";
import { sectionsOf, wordsOf } from "./tree.ts";

function Card({ example }: { example: Example }) {
  const { id, title, paper, numbers, thumbnail } = example;
  const [summary] = sectionsOf(example);
  return (
    <li class="card">
      <img src={`data:image/svg+xml,${encodeURIComponent(thumbnail[theme.value])}`} alt="" width={300} height={190} />
      <button type="button" data-example={id} aria-describedby={`about-${id}`} onClick={() => startLesson(example)}>
        {title}
      </button>
      <div id={`about-${id}`}>
        <p>{summary.body.map(wordsOf).join(" ")}</p>
        <p class="origin">{paper ? `${paper} · ${numbers}` : numbers}</p>
      </div>
    </li>
  );
}

function Shelf({ title, entries }: { title: string; entries: Example[] }) {
  return (
    <section aria-label={title}>
      <h3>{title}</h3>
      <ul class="cards">
        {entries.map((example) => (
          <Card key={example.id} example={example} />
        ))}
      </ul>
    </section>
  );
}

export function Gallery() {
  const entries = examples.entries.value;
  return (
    <Dialog title="Examples" wide onClose={closeDialog}>
      <div class="gallery">
        <p class="hint">Each opens with a short lesson. Your own project stays under Open › Recent projects.</p>
        {entries ? (
          <>
            <Shelf title="Everyday jobs" entries={entries.filter(({ paper }) => !paper)} />
            <Shelf title="The classical papers" entries={entries.filter(({ paper }) => paper)} />
          </>
        ) : (
          <Loading content={examples} />
        )}
      </div>
    </Dialog>
  );
}
