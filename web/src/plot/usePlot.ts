import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { messageOf } from "../basics/notices.ts";
import type { Figure } from "../engine/protocol.ts";
import { useProject } from "../project/current.ts";
import { draw, loadPlotly, plotsUnderWay } from "./plotly.ts";

/**
 * Draws a figure in an element, unless it is the one already there, and then calls `onDrawn`.
 * `layout` goes over the figure's own; null means that its size is not known yet.
 */
export function usePlot(
  element: RefObject<HTMLElement | null>,
  figure: Figure | null,
  layout: Figure["layout"] | null,
  onDrawn: () => void,
): void {
  const { isDragged, notices } = useProject();
  const last = useRef({ json: "", drawing: Promise.resolve() });

  useLayoutEffect(() => {
    const target = element.current;
    if (!target || !figure) return;
    plotsUnderWay.value++;
    if (!layout) return () => void plotsUnderWay.value--;
    const picture = { data: figure.data, layout: { ...figure.layout, ...layout } };
    const json = JSON.stringify(picture);
    if (json !== last.current.json) {
      const earlier = last.current.drawing.catch(() => undefined);
      last.current = { json, drawing: earlier.then(() => draw(target, picture, isDragged.peek())) };
    }
    last.current.drawing
      .then(onDrawn, (error: unknown) => {
        last.current.json = "";
        notices.show({ topic: "action", tone: "error", text: `A figure could not be drawn: ${messageOf(error)}` });
      })
      .finally(() => plotsUnderWay.value--);
    return undefined;
  }, [figure, JSON.stringify(layout)]);

  useLayoutEffect(() => {
    const target = element.current;
    return () => {
      if (target && last.current.json) void loadPlotly().then((Plotly) => Plotly.purge(target));
    };
  }, []);
}
