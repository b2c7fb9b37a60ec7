import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Icon } from "./Icon.tsx";
import { useSize } from "./useSize.ts";

interface FoldedProps {
  line: ComponentChildren;
  /** Continues the line for as long as the details are folded away. */
  teaser?: string | undefined;
  buttons?: ComponentChildren;
  details?: ComponentChildren;
}

function overflows({ scrollWidth, clientWidth, scrollHeight, clientHeight }: Element): boolean {
  return clientWidth > 0 && (scrollWidth > clientWidth || scrollHeight > clientHeight + 2);
}

/** A message that takes one line until it is opened. Its buttons are always in view. */
export function Folded({ line, teaser, buttons, details }: FoldedProps) {
  const text = useRef<HTMLDivElement>(null);
  const [isOpen, setOpen] = useState(false);
  const [isCut, setCut] = useState(false);
  const size = useSize(text);
  const measuredFor = useRef("");
  useLayoutEffect(() => {
    // Measuring forces a layout, which every step of a drag would pay for.
    const state = JSON.stringify([text.current?.textContent, size, isOpen]);
    if (state === measuredFor.current) return;
    measuredFor.current = state;
    if (text.current && !isOpen) setCut([text.current, ...text.current.querySelectorAll("*")].some(overflows));
  });
  return (
    <div class={isOpen ? "fold open" : isCut ? "fold cut" : "fold"}>
      <div ref={text} class="fold-line">
        {line}
        {!isOpen && teaser && ` ${teaser}`}
      </div>
      {(isOpen || isCut || details) && (
        <button type="button" class="link fold-toggle" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
          {isOpen ? "Less" : "More"}
          <Icon name={isOpen ? "up" : "down"} />
        </button>
      )}
      <div class="fold-buttons">{buttons}</div>
      {details && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
        <div class="fold-details" tabIndex={0} hidden={!isOpen}>
          {details}
        </div>
      )}
    </div>
  );
}
