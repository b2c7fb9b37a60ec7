import type { ComponentType } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { until } from "../basics/waiting.ts";
import type { Calls, Settings, View } from "../engine/protocol.ts";
import { Failure, Placeholder } from "../feedback/Placeholder.tsx";
import { plotsUnderWay } from "../plot/plotly.ts";
import { catalogueFailure, viewsOf } from "../project/catalogue.ts";
import { useProject } from "../project/current.ts";
import type { Outcome, Wish } from "../project/live.ts";
import { changeSettings, type Group } from "../project/view.ts";
import { Blocks } from "./Blocks.tsx";
import { Controls } from "./Controls.tsx";
import { liveViewOf } from "./liveView.ts";
import { PointPicker } from "./PointPicker.tsx";
import { Resetting } from "./Resetting.tsx";

/** Leads to a view's page in the help. */
type HelpLink = ComponentType<{ view: string }>;

function ViewPicker({ group }: { group: Group }) {
  const project = useProject();
  const { views } = project.view;
  const { entry } = liveViewOf(project);
  return (
    <nav class="view-picker" aria-label="Views">
      {group === "study" && <PointPicker />}
      <div class="view-list">
        {viewsOf(group).map(({ id, title }) => (
          <button
            key={id}
            type="button"
            data-view={id}
            aria-current={id === entry.value?.id || undefined}
            onClick={() => {
              views.value = { ...views.value, [group]: id };
            }}
          >
            {title}
          </button>
        ))}
      </div>
    </nav>
  );
}

function ViewBody({ view, wish, Help }: { view: View; wish: Wish<Calls["view"][0]>; Help: HelpLink }) {
  const project = useProject();
  const { text, result, upToDate, outOfDate } = project;
  const request = wish.argument;
  const stale = wish.text !== text.doc.value || (result.value !== null && !upToDate.value);
  // While the text has an error, a view is drawn from the last good result.
  const source = useMemo(() => result.peek()?.text, [wish]);
  const wanted = project.view.settings.value[request.id];
  const change = (values: Settings) => changeSettings(project.view, request.id, values);
  // Until the engine has answered, a control shows what the user has set.
  const pending = Object.fromEntries(
    Object.entries(wanted ?? {}).filter(([id, value]) => value !== request.settings[id]),
  );
  return (
    <>
      <div class="view-head">
        <h2>{view.title}</h2>
        <Help view={request.id} />
        <Resetting id={request.id} controls={view.controls} />
      </div>
      <p class="intro">{view.intro}</p>
      <Controls controls={view.controls} pending={pending} typed={wanted ?? {}} onChange={change} />
      <div class={outOfDate.value ? "stale" : undefined}>
        <Blocks blocks={view.blocks} stale={stale} source={source} onChange={change} />
      </div>
      {view.citation && <p class="citation">{view.citation}</p>}
    </>
  );
}

/** The one renderer of every view that the engine describes. */
export function ViewPanel({ group, Help }: { group: Group; Help: HelpLink }) {
  const { entry, obstacle: viewObstacle, live: liveView } = liveViewOf(useProject());
  const scroller = useRef<HTMLElement>(null);
  const id = entry.value?.id;
  const latest = liveView.latest.value;
  const outcome = latest?.wish.argument.id === id && !viewObstacle.value ? latest : null;
  // When a setting makes the view fail, its controls stay, so that the setting can be taken back.
  const lastGood = useRef<Outcome<Calls["view"][0], View> | null>(null);
  if (!outcome || outcome.reply) lastGood.current = outcome;
  const good = lastGood.current;

  useLayoutEffect(() => scroller.current?.scrollTo({ top: 0 }), [id]);
  useLayoutEffect(() => {
    if (outcome) void until(() => plotsUnderWay.value === 0).then(() => liveView.markDrawn(outcome));
  }, [outcome]);

  const obstacle = viewObstacle.value ?? catalogueFailure.value;
  return (
    <div class="view-panel">
      <ViewPicker group={group} />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <article ref={scroller} class="view" data-testid="view" tabIndex={0} aria-label={entry.value?.title}>
        {good?.reply && (
          <ViewBody key={id} view={outcome?.reply ?? { ...good.reply, blocks: [] }} wish={good.wish} Help={Help} />
        )}
        {outcome?.failure && <Failure message={outcome.failure} onRetry={() => liveView.retry()} />}
        {outcome?.failure && !good && id !== undefined && (
          <div class="actions">
            <Resetting id={id} controls={[]} />
          </div>
        )}
        {!outcome && (obstacle ? <p class="placeholder">{obstacle}</p> : <Placeholder />)}
      </article>
    </div>
  );
}
