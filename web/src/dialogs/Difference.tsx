import { structuredPatch } from "diff";
import { useMemo, useState } from "preact/hooks";
import { counted } from "../basics/wording.ts";

const FIRST_ROWS = 300;
const MOST_CHANGED_LINES = 2000;

interface Row {
  /** Only in the earlier text, only in the present one, in both, or the gap between two places. */
  kind: "then" | "now" | "both" | "gap";
  line?: number;
  text: string;
}

const linesOf = (text: string): string[] => (text === "" ? [] : text.split("\n"));

/** The lines of a text that another lacks, wherever they stand. It is quick on texts of any length. */
export function linesOnlyIn(text: string, other: string): { line: number; text: string }[] {
  const counts = new Map<string, number>();
  for (const line of linesOf(other)) counts.set(line, (counts.get(line) ?? 0) + 1);
  return linesOf(text).flatMap((line, index) => {
    const count = counts.get(line) ?? 0;
    counts.set(line, count - 1);
    return count > 0 ? [] : [{ line: index + 1, text: line }];
  });
}

function rowsOf(then: string, now: string): Row[] {
  const ended = (text: string) => text && `${text}\n`;
  const options = { context: 2, maxEditLength: MOST_CHANGED_LINES };
  const patch = structuredPatch("", "", ended(then), ended(now), "", "", options);
  if (!patch) {
    const only = (kind: Row["kind"], text: string, other: string) =>
      linesOnlyIn(text, other).map((row) => ({ kind, ...row }));
    return [...only("then", then, now), ...only("now", now, then)];
  }
  return patch.hunks.flatMap(({ oldStart, newStart, lines }, index) => {
    let [lineThen, lineNow] = [oldStart - 1, newStart - 1];
    const rows = lines.map((marked): Row => {
      const kind = marked[0] === "-" ? "then" : marked[0] === "+" ? "now" : "both";
      if (kind !== "now") lineThen++;
      if (kind !== "then") lineNow++;
      return { kind, line: kind === "then" ? lineThen : lineNow, text: marked.slice(1) };
    });
    return index > 0 ? [{ kind: "gap" as const, text: "⋯" }, ...rows] : rows;
  });
}

/** The lines in which an earlier text and the present one differ. */
export function Difference({ label, then, now }: { label: string; then: string; now: string }) {
  const rows = useMemo(() => rowsOf(then, now), [then, now]);
  const [limit, setLimit] = useState(FIRST_ROWS);
  if (rows.length === 0) return null;
  return (
    <>
      <table class="difference">
        <caption>{label}</caption>
        <tbody>
          {rows.slice(0, limit).map(({ kind, line, text }, index) => (
            <tr key={index} class={kind}>
              <td>{(kind === "then" || kind === "now") && kind}</td>
              <td class="numeric">{line}</td>
              <td>{text}</td>
            </tr>
          ))}
        </tbody>
      </table>
      {rows.length > limit && (
        <button type="button" class="small" onClick={() => setLimit(limit * 5)}>
          Show more of the {counted(rows.length, "line")}
        </button>
      )}
    </>
  );
}
