import { useLayoutEffect } from "preact/hooks";
import { Failure } from "../feedback/Placeholder.tsx";
import type { Content } from "./content.ts";

/** Fetches the content, and stands in its place until it is there. */
export function Loading({ content }: { content: Content<unknown> }) {
  useLayoutEffect(() => void content.load(), [content]);
  if (!content.failed.value) return <p class="hint learn-loading">Loading…</p>;
  return <Failure message="This could not be loaded. Check the connection." onRetry={content.load} />;
}
