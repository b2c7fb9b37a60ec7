import "./styles/index.css";
import { effect } from "@preact/signals";
import { render } from "preact";
import { theme } from "./basics/theme.ts";
import { offerBugReports } from "./dialogs/FaultDialog.tsx";
import { downloadProject } from "./files/projectFile.ts";
import { listenForClosing } from "./keeping/autosave.ts";
import { watchKeeping } from "./keeping/status.ts";
import { loadPlotly } from "./plot/plotly.ts";
import { currentProject } from "./project/current.ts";
import { App } from "./shell/App.tsx";
import { pageState } from "./shell/pageState.ts";
import { listenIn } from "./shell/shortcuts.ts";
import { openFirstProject } from "./workspace/start.ts";

effect(() => {
  document.body.dataset.state = pageState.value;
});
effect(() => {
  document.documentElement.dataset.theme = theme.value;
});
effect(() => {
  document.title = `${currentProject.value.title.value} · Neupunkt`;
});

const root = document.getElementById("app") as HTMLElement;
root.replaceChildren();
render(<App />, root);
listenIn(window);
listenForClosing();
offerBugReports();
watchKeeping(() => downloadProject(currentProject.peek()));

// Plotly loads while the worker starts Python. Should that fail, the first figure tries again and says so.
void openFirstProject().then(() => loadPlotly().catch(() => undefined));
