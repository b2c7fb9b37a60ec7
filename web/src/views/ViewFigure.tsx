import type { PlotlyHTMLElement } from "plotly.js";
import { useRef, useState } from "preact/hooks";
import { isRecord } from "../basics/shapes.ts";
import type { Figure, Range, Settings } from "../engine/protocol.ts";
import { type Dragging, Handles } from "../plot/Handles.tsx";
import { ImageButtons } from "../plot/ImageButtons.tsx";
import { type Frame, frameOf } from "../plot/plotly.ts";
import { usePlot } from "../plot/usePlot.ts";
import { useSize } from "../widgets/useSize.ts";

const USUAL_HEIGHT_PX = 380;

/** On a touch screen a finger on a figure must scroll the page. */
const touchOnly = matchMedia("(hover: none)");

function axesAt({ layout }: Figure, [xMin, xMax, yMin, yMax]: Range): Figure["layout"] {
  return {
    xaxis: { ...(isRecord(layout.xaxis) && layout.xaxis), range: [xMin, xMax], autorange: false },
    yaxis: { ...(isRecord(layout.yaxis) && layout.yaxis), range: [yMin, yMax], autorange: false },
  };
}

interface ViewFigureProps {
  figure: Figure;
  stale: boolean;
  onChange: (change: Settings) => void;
}

export function ViewFigure({ figure, stale, onChange }: ViewFigureProps) {
  const box = useRef<HTMLDivElement>(null);
  const plot = useRef<HTMLDivElement>(null);
  const listening = useRef(false);
  const width = useSize(box)?.width;
  const height = typeof figure.layout.height === "number" ? figure.layout.height : USUAL_HEIGHT_PX;
  const [frame, setFrame] = useState<Frame | null>(null);
  // The axes stay where the user has zoomed them, and keep still while a handle is dragged.
  const [zoomed, setZoomed] = useState<Range | null>(null);
  const [held, setHeld] = useState<Range | null>(null);
  const range = zoomed ?? held;

  const layout = { height, ...(touchOnly.matches && { dragmode: false }), ...(range && axesAt(figure, range)) };
  usePlot(plot, figure, width === undefined ? null : { ...layout, width }, () => {
    const element = plot.current as PlotlyHTMLElement | null;
    if (!element?.on) return;
    if (figure.handles.length > 0) setFrame(frameOf(element));
    if (listening.current) return;
    listening.current = true;
    element.on("plotly_relayout", (change) => {
      if (Object.keys(change).some((key) => key.endsWith("range[0]"))) setZoomed(frameOf(element)?.range ?? null);
    });
    element.on("plotly_doubleclick", () => setZoomed(null));
  });

  const dragging: Dragging = {
    start: () => setHeld(frame?.range ?? null),
    move: ({ id }, x, y) => onChange({ [id]: [x, y] }),
    end: () => setHeld(null),
  };

  return (
    <figure class="figure">
      <figcaption>
        <span>{figure.title}</span>
        {zoomed && (
          <button type="button" class="link" onClick={() => setZoomed(null)}>
            Fit
          </button>
        )}
        <ImageButtons plot={plot} name={figure.title} disabled={stale} />
      </figcaption>
      <div ref={box} class="figure-box" style={{ height: `${height}px` }}>
        <div ref={plot} role="img" aria-label={figure.description || figure.title} />
        {frame && <Handles handles={figure.handles} frame={frame} dragging={dragging} />}
      </div>
    </figure>
  );
}
