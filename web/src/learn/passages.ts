/** The passages of the project text that a lesson names. */

/** A pattern for the words themselves, with `gap` in place of each blank. */
export function literally(words: string, gap: string): string {
  return words.replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replace(/\s+/g, gap);
}

/** Where the words stand, however many blanks are between them. */
export function findPassage(text: string, words: string): { from: number; to: number } | null {
  const pattern = literally(words, "[ \\t]+");
  // A comment may speak of the same words.
  const found = new RegExp(`^([^#\\n]*?)(${pattern})`, "m").exec(text);
  return found && { from: found.index + found[1].length, to: found.index + found[0].length };
}
