import { Dialogs } from "../dialogs/Dialogs.tsx";
import { EditorPane } from "../editor/EditorPane.tsx";
import { filesHovering } from "../files/receiving.ts";
import { LearnDialogs, ViewHelp } from "../learn/Buttons.tsx";
import { LessonPanel } from "../learn/LessonPanel.tsx";
import { MapPanel } from "../map/MapPanel.tsx";
import { currentProject, ProjectContext, useProject } from "../project/current.ts";
import { TABS, type Tab } from "../project/view.ts";
import { ReportPanel } from "../report/ReportPanel.tsx";
import { sheetsOf } from "../tables/sheets.ts";
import { TablesPane } from "../tables/TablesPane.tsx";
import { ViewPanel } from "../views/ViewPanel.tsx";
import { Splitter } from "../widgets/Splitter.tsx";
import { Tabs } from "../widgets/Tabs.tsx";
import { Header } from "./Header.tsx";
import { Notices } from "./Notices.tsx";
import { listenIn } from "./shortcuts.ts";
import { Verdict } from "./Verdict.tsx";

const TAB_LABELS = { map: "Map", study: "Point study", quality: "Quality", tools: "Tools", report: "Report" };

function Panel({ current }: { current: Tab }) {
  if (current === "map") return <MapPanel />;
  if (current === "report") return <ReportPanel listen={listenIn} />;
  return <ViewPanel group={current} Help={ViewHelp} />;
}

function StaleBadge() {
  return useProject().outOfDate.value ? <span class="stale-badge">Out of date</span> : null;
}

function Results() {
  const project = useProject();
  const { tab } = project.view;
  return (
    <section class={sheetsOf(project).isOpen.value ? "results" : "results folded"} aria-label="Results">
      <div class="pane-bar">
        <Tabs<Tab>
          label="Results"
          panel="panel"
          tabs={TABS.map((id) => ({ id, label: TAB_LABELS[id] }))}
          current={tab.value}
          onChoose={(id) => {
            tab.value = id;
          }}
        />
        <StaleBadge />
      </div>
      <div id="panel" class="panel" role="tabpanel" aria-labelledby={`panel-${tab.value}`}>
        <Panel current={tab.value} />
      </div>
      <Splitter label="Height of the tables" variable="--tables-share" orientation="horizontal" initial={30} />
      <Verdict />
      <TablesPane />
    </section>
  );
}

function DropHint() {
  return filesHovering.value ? <div class="drop-hint">Drop the files to open them</div> : null;
}

/** What is drawn for one project is keyed by it, so that none of its state is left over for the next. */
export function App() {
  const project = currentProject.value;
  return (
    <ProjectContext.Provider value={project}>
      <Header />
      <Notices />
      <main class="workspace">
        <div class="input-column">
          <LessonPanel />
          <EditorPane />
        </div>
        <Splitter label="Width of the project text" variable="--editor-share" orientation="vertical" initial={32} />
        <Results key={project.number} />
      </main>
      <LearnDialogs />
      <Dialogs />
      <DropHint />
    </ProjectContext.Provider>
  );
}
