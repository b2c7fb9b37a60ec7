import type { RefObject } from "preact";
import { messageOf } from "../basics/notices.ts";
import { useProject } from "../project/current.ts";
import { fileStem } from "../project/title.ts";
import { saveImage } from "./plotly.ts";

interface ImageButtonsProps {
  plot: RefObject<HTMLElement | null>;
  name: string;
  disabled: boolean;
}

export function ImageButtons({ plot, name, disabled }: ImageButtonsProps) {
  const { title, notices } = useProject();
  async function save(format: "svg" | "png") {
    try {
      if (plot.current) await saveImage(plot.current, format, fileStem(`${title.peek()} ${name}`));
    } catch (error) {
      notices.show({ topic: "action", tone: "error", text: `The picture could not be saved: ${messageOf(error)}` });
    }
  }
  return (
    <span class="image-buttons">
      {(["svg", "png"] as const).map((format) => (
        <button
          key={format}
          type="button"
          class="quiet small"
          disabled={disabled}
          aria-label={`Save as ${format.toUpperCase()}: ${name}`}
          title={`Save as ${format.toUpperCase()}`}
          onClick={() => save(format)}
        >
          {format.toUpperCase()}
        </button>
      ))}
    </span>
  );
}
