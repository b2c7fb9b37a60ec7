import { type ComponentChildren, h } from "preact";
import { openProject } from "../workspace/opening.ts";
import { examples, type HelpPage } from "./content.ts";
import { Prose, type Renderers } from "./Prose.tsx";
import { closeDialog, showHelp, startLesson } from "./state.ts";
import { anchorOf, type Branch, wordsOf } from "./tree.ts";

export function HelpLink({ address, children }: { address: string; children: ComponentChildren }) {
  // The page's own address belongs to the project's link, so following this one must leave it alone.
  function follow(event: Event) {
    event.preventDefault();
    showHelp(address);
  }
  return (
    <a href={`#help/${address}`} onClick={follow}>
      {children}
    </a>
  );
}

function Listing({ language, code }: { language: string; code: string }) {
  function open() {
    closeDialog();
    openProject({ text: `${code}\n` }, "example");
  }
  return (
    <div class="listing">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <pre tabIndex={0}>{code}</pre>
      {language === "npt" && (
        <button type="button" class="small" onClick={open}>
          Open as a project
        </button>
      )}
    </div>
  );
}

/** The name of an example opens it. */
function Code({ words }: { words: string }) {
  const example = examples.entries.value?.find(({ id }) => id === words);
  if (!example) return <code>{words}</code>;
  return (
    <button type="button" class="link" title="Open this example with its lesson" onClick={() => startLesson(example)}>
      <code>{words}</code>
    </button>
  );
}

/** The dialog's title is an h2 and the page's an h3. */
function heading(branch: Branch, children: ComponentChildren) {
  return h(`h${Number(branch[0][1]) + 2}`, { "data-anchor": anchorOf(wordsOf(branch)), tabIndex: -1 }, children);
}

export function HelpArticle({ page, pages }: { page: HelpPage; pages: HelpPage[] }) {
  function link([, { href }]: Branch, children: ComponentChildren) {
    const { protocol, pathname, hash } = new URL(href, `docs:/${page.id}.md`);
    if (protocol === "https:") {
      return (
        <a href={href} target="_blank" rel="noreferrer">
          {children}
        </a>
      );
    }
    const target = pages.find(({ id }) => `/${id}.md` === pathname);
    // The pages for developers are not in the app.
    if (!target) return <span>{children}</span>;
    return <HelpLink address={target.id + decodeURIComponent(hash)}>{children}</HelpLink>;
  }
  const renderers: Renderers = {
    a: link,
    code: (branch) => <Code words={wordsOf(branch)} />,
    h2: heading,
    h3: heading,
    h4: heading,
    pre: (branch) => <Listing language={branch[1].language} code={wordsOf(branch)} />,
    table: (_, children) => (
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
      <div class="table-scroller" tabIndex={0}>
        <table>{children}</table>
      </div>
    ),
  };
  return (
    <>
      <h3 data-anchor="" tabIndex={-1}>
        {page.title}
      </h3>
      <Prose trees={page.body} renderers={renderers} />
    </>
  );
}
