import type { Text } from "@codemirror/state";
import { useProject } from "../project/current.ts";

const CITED_LINE = /(^\d+$|\b[Ll]ine \d+\b)/;

/** Words in which "line 12", or a number that stands alone, leads to that line. They were counted in `source`. */
export function LineLinks({ words, source }: { words: string; source: Text | undefined }) {
  const { text } = useProject();
  return (
    <>
      {words.split(CITED_LINE).map((piece, index) => {
        if (index % 2 === 0) return piece;
        const line = Number(piece.replace(/\D/g, ""));
        return (
          <button
            key={index}
            type="button"
            class="link"
            aria-label={`Line ${line}`}
            onClick={() => text.revealLine(line, true, source)}
          >
            {piece}
          </button>
        );
      })}
    </>
  );
}
