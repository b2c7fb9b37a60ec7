import type { Control } from "../engine/protocol.ts";
import { useProject } from "../project/current.ts";
import { isList } from "../project/lists.ts";
import { filterSettings } from "../project/view.ts";
import { guardLists } from "../workspace/actions.ts";

/** Settings and typed lists are taken back apart: the lists are work. */
export function Resetting({ id, controls }: { id: string; controls: Control[] }) {
  const project = useProject();
  const settings = Object.entries(project.view.settings.value[id] ?? {});
  const isChoice = (key: string) => controls.some((control) => control.id === key && control.type === "choice");
  const lists = settings.filter(([key, value]) => isList(value) && !isChoice(key)).map(([key]) => key);
  const reset = () => filterSettings(project.view, id, (key) => lists.includes(key));
  const clear = () => guardLists(project, () => filterSettings(project.view, id, (key) => !lists.includes(key)));
  return (
    <>
      {settings.length > 0 && (
        <button type="button" class="link" title="What you have typed stays" onClick={reset}>
          Reset settings
        </button>
      )}
      {lists.length > 0 && (
        <button type="button" class="link" onClick={clear}>
          Clear what I typed
        </button>
      )}
    </>
  );
}
