import { effect, type ReadonlySignal, signal } from "@preact/signals";

/** Resolves as soon as a condition on signals holds. */
export function until(condition: () => boolean): Promise<void> {
  return new Promise((resolve) => {
    const stop = effect(() => {
      if (!condition()) return;
      resolve();
      queueMicrotask(() => stop());
    });
  });
}

/** True once a condition has held for so long. What passes sooner is not worth showing: it would only flicker. */
export function lasting(condition: ReadonlySignal<boolean>, durationMs: number): ReadonlySignal<boolean> {
  const hasLasted = signal(false);
  effect(() => {
    hasLasted.value = false;
    if (!condition.value) return;
    const timer = setTimeout(() => {
      hasLasted.value = true;
    }, durationMs);
    return () => clearTimeout(timer);
  });
  return hasLasted;
}
