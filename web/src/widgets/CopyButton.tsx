import type { RefObject } from "preact";

interface CopyButtonProps {
  label: string;
  field: RefObject<HTMLInputElement | HTMLTextAreaElement | null>;
  /** Gets a sentence on how it went. */
  onDone: (outcome: string) => void;
}

export function CopyButton({ label, field, onDone }: CopyButtonProps) {
  async function copy() {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(field.current?.value ?? "");
      onDone("Copied.");
    } catch {
      onDone("It is selected: copy it with the keyboard or the menu.");
    }
  }
  return (
    <button type="button" class="primary" data-autofocus onClick={copy}>
      {label}
    </button>
  );
}
