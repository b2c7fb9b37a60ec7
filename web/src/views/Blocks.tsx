import type { Text } from "@codemirror/state";
import type { Block, Settings } from "../engine/protocol.ts";
import { ActionButtons } from "../feedback/ActionButtons.tsx";
import { LineLinks } from "../feedback/LineLinks.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { Grid } from "./Grid.tsx";
import { ViewFigure } from "./ViewFigure.tsx";

interface Context {
  /** The blocks were made for an earlier text. */
  stale: boolean;
  /** The text whose lines they cite. */
  source?: Text | undefined;
  onChange: (change: Settings) => void;
}

function AnyBlock({ block, stale, source, onChange }: Context & { block: Block }) {
  switch (block.type) {
    case "heading":
      return <h3>{block.text}</h3>;
    case "text":
      if (block.tone === "code") return <pre>{block.text}</pre>;
      return (
        <p class={block.tone === "warning" ? "callout warning" : undefined}>
          {block.tone === "warning" && <Icon name="warning" />}
          <span>{block.citesLines ? <LineLinks words={block.text} source={source} /> : block.text}</span>
        </p>
      );
    case "figures":
      return (
        <div class="figures" data-count={block.figures.length}>
          {block.figures.map((figure, index) => (
            <ViewFigure key={index} figure={figure} stale={stale} onChange={onChange} />
          ))}
        </div>
      );
    case "grid":
      return <Grid grid={block} stale={stale} source={source} />;
    case "actions":
      return (
        <div class="actions">
          <ActionButtons actions={block.actions} stale={stale} />
        </div>
      );
  }
}

export function Blocks({ blocks, ...context }: Context & { blocks: Block[] }) {
  // Keyed by kind, so that a warning that appears during a drag does not tear down the figure under the pointer.
  const counts = new Map<string, number>();
  return (
    <div class="blocks">
      {blocks.map((block) => {
        counts.set(block.type, (counts.get(block.type) ?? 0) + 1);
        return <AnyBlock key={`${block.type} ${counts.get(block.type)}`} block={block} {...context} />;
      })}
    </div>
  );
}
