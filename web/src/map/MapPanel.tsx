import type { RefObject } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { MapRequest } from "../engine/protocol.ts";
import { Failure, Placeholder } from "../feedback/Placeholder.tsx";
import { Handles } from "../plot/Handles.tsx";
import { ImageButtons } from "../plot/ImageButtons.tsx";
import { toPixels } from "../plot/plotly.ts";
import { usePlot } from "../plot/usePlot.ts";
import { useProject } from "../project/current.ts";
import { IconButton } from "../widgets/Icon.tsx";
import { useSize } from "../widgets/useSize.ts";
import { Choices } from "./Choices.tsx";
import { listenForGestures, ZOOM_STEP } from "./gestures.ts";
import { mapOf } from "./liveMap.ts";
import { Magnification } from "./Magnification.tsx";
import { pointDragOf } from "./pointDrag.ts";
import { mapSelectionOf } from "./selecting.ts";
import { viewportOf } from "./viewport.ts";

type PlotRef = RefObject<HTMLDivElement | null>;

function MapBar({ plot }: { plot: PlotRef }) {
  const project = useProject();
  const { colouring } = project.view;
  const { drawnMap } = viewportOf(project);
  return (
    <div class="map-bar">
      <Magnification />
      <label class="control">
        Sights
        <select
          value={colouring.value}
          onChange={(event) => {
            colouring.value = event.currentTarget.value as MapRequest["colouring"];
          }}
        >
          <option value="plain">plain</option>
          <option value="residual">by residual</option>
          <option value="redundancy">by redundancy</option>
        </select>
      </label>
      <p class="caption">{drawnMap.value?.reply.caption}</p>
      <ImageButtons plot={plot} name="map" disabled={!drawnMap.value || !project.upToDate.value} />
    </div>
  );
}

function MapPlot({ plot }: { plot: PlotRef }) {
  const project = useProject();
  const { live } = mapOf(project);
  const { drawnMap, drawnFrame, visibleFrame } = viewportOf(project);
  const outcome = live.latest.value;
  const request = outcome?.wish.argument;
  const layout = request ? { width: request.width, height: request.height, dragmode: false } : null;
  usePlot(plot, outcome?.reply?.figure ?? null, layout, () => {
    if (!outcome?.reply || outcome !== live.latest.peek()) return;
    drawnMap.value = { request: outcome.wish.argument, reply: outcome.reply };
    live.markDrawn(outcome);
  });
  useLayoutEffect(() => {
    if (outcome?.failure) live.markDrawn(outcome);
  }, [outcome]);

  const drawn = drawnFrame.value;
  const visible = visibleFrame.value;
  let transform = "none";
  if (drawn && visible && drawn !== visible) {
    const { left, top } = toPixels(visible, drawn.range[0], drawn.range[3]);
    const scale = (drawn.range[1] - drawn.range[0]) / (visible.range[1] - visible.range[0]);
    transform = `translate(${left}px, ${top}px) scale(${scale})`;
  }
  return (
    <div
      class={project.outOfDate.value ? "map-picture stale" : "map-picture"}
      style={{ transform, visibility: drawn && !outcome?.failure ? "visible" : "hidden" }}
      role="img"
      aria-label={outcome?.reply?.figure.description ?? "Map"}
    >
      <div ref={plot} data-testid="map" />
    </div>
  );
}

function Overlay() {
  const project = useProject();
  const { live } = mapOf(project);
  const { drawnMap, visibleFrame, fit } = viewportOf(project);
  const { places, step } = mapSelectionOf(project);
  const frame = visibleFrame.value;
  const failure = live.latest.value?.failure;
  if (failure) return <Failure message={failure} onRetry={() => live.retry()} />;
  if (!frame) return <Placeholder />;
  const [start, end] = places.value;
  return (
    <>
      <svg class="map-selection" data-testid="map-selection" aria-hidden="true">
        {start && end && <line x1={start.left} y1={start.top} x2={end.left} y2={end.top} />}
        {start && <circle cx={start.left} cy={start.top} r={end ? 6 : 13} />}
      </svg>
      <Handles handles={drawnMap.value?.reply.figure.handles ?? []} frame={frame} dragging={pointDragOf(project)} />
      <Choices frame={frame} />
      <div class="map-zoom">
        <IconButton icon="plus" label="Zoom in" onClick={() => step(ZOOM_STEP)} />
        <IconButton icon="minus" label="Zoom out" onClick={() => step(1 / ZOOM_STEP)} />
        <IconButton icon="fit" label="Fit the whole network" onClick={fit} />
      </div>
    </>
  );
}

export function MapPanel() {
  const project = useProject();
  const map = mapOf(project);
  const surface = useRef<HTMLElement>(null);
  const plot = useRef<HTMLDivElement>(null);
  const size = useSize(surface);
  useLayoutEffect(() => {
    map.size.value = size;
  }, [size]);
  useLayoutEffect(() => {
    const { drawnMap, pan, zoom, fit } = viewportOf(project);
    const { tap, step } = mapSelectionOf(project);
    const listening = new AbortController();
    if (surface.current) listenForGestures(surface.current, { pan, zoom, step, tap, fit }, listening.signal);
    return () => {
      listening.abort();
      map.size.value = null;
      drawnMap.value = null;
      map.live.latest.value = null;
    };
  }, []);
  return (
    <div class="map-panel">
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: keys pan and zoom it */}
      <section ref={surface} class="map-surface" tabIndex={0} aria-label="Map; arrow keys pan, + and - zoom, 0 fits">
        <MapPlot plot={plot} />
        <Overlay />
      </section>
      <MapBar plot={plot} />
    </div>
  );
}
