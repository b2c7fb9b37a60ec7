import assert from "node:assert/strict";
import { test } from "node:test";
import { EditorState } from "@codemirror/state";
import { difference, noteSuccession, sameLine } from "../../web/src/project/changes.ts";

function replaced(before: string, after: string) {
  const transaction = EditorState.create({ doc: before }).update({ changes: difference(before, after) });
  noteSuccession(transaction);
  return [transaction.startState.doc, transaction.newDoc];
}

/** Every text of up to `length` characters of the alphabet. */
function texts(alphabet: string[], length: number): string[] {
  return length === 0 ? [""] : ["", ...texts(alphabet, length - 1).flatMap((rest) => alphabet.map((c) => c + rest))];
}

test("the difference turns any text into any other", () => {
  const all = texts(["a", "b", "\n"], 4);
  for (const before of all) for (const after of all) assert.equal(replaced(before, after)[1].toString(), after);
});

test("so it does where too many lines change to match them up", () => {
  const lines = (word: string) => Array.from({ length: 900 }, (_, index) => `${word} ${index}`).join("\n");
  assert.equal(replaced(lines("dir"), lines("dist"))[1].toString(), lines("dist"));
});

test("a line is found again after changes above and below it, in both directions", () => {
  const [before, after] = replaced("dist A 1\ndist B 2\ndist C 3\n", "dist A 0\ndist A 1\ndist B 2\n");
  assert.deepEqual(
    [1, 2, 3].map((line) => sameLine(line, before, after)),
    [2, 3, null],
  );
  assert.deepEqual(
    [1, 2, 3].map((line) => sameLine(line, after, before)),
    [null, 1, 2],
  );
});
