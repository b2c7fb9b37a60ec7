import type { RefObject } from "preact";
import { switchTheme, theme } from "../basics/theme.ts";
import { saveAllProjects } from "../files/archive.ts";
import { openFiles } from "../files/importing.ts";
import { chooseFiles, downloadProject, joinInput, justSaved, openInput, saveProject } from "../files/projectFile.ts";
import { isAllKept } from "../keeping/autosave.ts";
import { LearnButton } from "../learn/Buttons.tsx";
import { OfflineStatus } from "../offline/OfflineStatus.tsx";
import { useProject } from "../project/current.ts";
import type { Project } from "../project/project.ts";
import { IconButton } from "../widgets/Icon.tsx";
import { Menu, type MenuItem } from "../widgets/Menu.tsx";
import { showDialog } from "../workspace/dialog.ts";
import { newProject } from "../workspace/opening.ts";
import { ExportMenu } from "./ExportMenu.tsx";

const COMMAND = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "⌘" : "Ctrl+";

const OPEN_ITEMS: MenuItem[] = [
  { label: "Open files…", shortcut: `${COMMAND}O`, run: chooseFiles },
  { label: "Add files to this project…", run: () => joinInput.current?.click() },
  { label: "Paste data or a link…", run: () => showDialog("paste") },
  { label: "Recent projects…", run: () => showDialog("recent") },
  { label: "Earlier versions…", run: () => showDialog("versions") },
];

const saveItems = (project: Project): MenuItem[] => [
  { label: "Save the project file", shortcut: `${COMMAND}S`, run: () => saveProject(project) },
  { label: "Save as…", shortcut: `${COMMAND}Shift+S`, run: () => saveProject(project, true) },
  { label: "Download a copy", run: () => downloadProject(project) },
  { label: "Save all projects", run: saveAllProjects },
];

function Logo() {
  return (
    <svg class="logo" viewBox="0 0 28 28" aria-hidden="true">
      <path d="M2 25L14 14M26 23L14 14M12 1.5L14 14" />
      <ellipse cx="14" cy="14" rx="10.5" ry="6" transform="rotate(-28 14 14)" />
      <circle cx="14" cy="14" r="2.4" />
    </svg>
  );
}

function FileInput({ input, joining }: { input: RefObject<HTMLInputElement | null>; joining: boolean }) {
  return (
    <input
      ref={input}
      type="file"
      multiple
      hidden
      data-testid={joining ? "add" : "open"}
      onChange={({ currentTarget }) => {
        void openFiles([...(currentTarget.files ?? [])], { joining });
        currentTarget.value = "";
      }}
    />
  );
}

export function Header() {
  const project = useProject();
  const dark = theme.value === "dark";
  const saveLabel = justSaved.value ? "Saved" : "Save";
  return (
    <header class="header">
      <h1>
        <Logo />
        Neupunkt
      </h1>
      <p class="project-title">{project.title}</p>
      <nav class="commands" aria-label="Project">
        <LearnButton dialog="examples" />
        <button type="button" class="quiet" onClick={newProject}>
          New
        </button>
        <Menu label="Open" items={OPEN_ITEMS} />
        {window.showSaveFilePicker ? (
          <Menu label={saveLabel} items={saveItems(project)} />
        ) : (
          <button type="button" class="quiet" onClick={() => downloadProject(project)}>
            Save
          </button>
        )}
        <ExportMenu />
        <button type="button" class="quiet" data-testid="share" onClick={() => showDialog("share")}>
          Share
        </button>
        <LearnButton dialog="help" />
      </nav>
      <div class="header-end">
        <OfflineStatus beforeUpdate={isAllKept} />
        <IconButton icon={dark ? "sun" : "moon"} label={dark ? "Light theme" : "Dark theme"} onClick={switchTheme} />
      </div>
      <FileInput input={openInput} joining={false} />
      <FileInput input={joinInput} joining={true} />
    </header>
  );
}
