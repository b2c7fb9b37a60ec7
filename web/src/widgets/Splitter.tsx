import { useSignal } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { recall, remember } from "../basics/preferences.ts";

interface SplitterProps {
  label: string;
  /** The CSS variable on the parent that takes the pane's share, in per cent. */
  variable: string;
  /** A vertical one sizes the pane to its left, a horizontal one the pane below. */
  orientation: "vertical" | "horizontal";
  /** About the share that the style sheet gives the pane until the user sets one. */
  initial: number;
}

const LEAST = 15;
const MOST = 75;

export function Splitter({ label, variable, orientation, initial }: SplitterProps) {
  const element = useRef<HTMLHRElement>(null);
  const share = useSignal(Number(recall(variable)) || null);
  useLayoutEffect(() => {
    element.current?.parentElement?.style.setProperty(variable, share.value === null ? "" : `${share.value}%`);
  }, [share.value]);

  function resize(wanted: number | null) {
    share.value = wanted === null ? null : Math.min(MOST, Math.max(LEAST, wanted));
    remember(variable, share.value === null ? null : String(share.value));
  }

  function onPointerMove(event: PointerEvent) {
    const box = element.current?.parentElement?.getBoundingClientRect();
    if (!box || !element.current?.hasPointerCapture(event.pointerId)) return;
    const vertical = orientation === "vertical";
    resize(100 * (vertical ? (event.clientX - box.left) / box.width : (box.bottom - event.clientY) / box.height));
  }

  return (
    <hr
      ref={element}
      class={`splitter ${orientation}`}
      tabIndex={0}
      aria-label={label}
      aria-orientation={orientation}
      aria-valuenow={Math.round(share.value ?? initial)}
      aria-valuemin={LEAST}
      aria-valuemax={MOST}
      onPointerDown={(event) => {
        event.preventDefault();
        event.currentTarget.setPointerCapture(event.pointerId);
      }}
      onPointerMove={onPointerMove}
      onDblClick={() => resize(null)}
      onKeyDown={(event) => {
        const step = { ArrowLeft: -3, ArrowDown: -3, ArrowRight: 3, ArrowUp: 3 }[event.key];
        if (step) resize((share.value ?? initial) + step);
      }}
    />
  );
}
