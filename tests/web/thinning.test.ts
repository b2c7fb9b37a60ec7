import assert from "node:assert/strict";
import { test } from "node:test";
import type { VersionRecord } from "../../web/src/keeping/records.ts";
import { ROOM_OF_ALL, ROOM_OF_ONE, versionsToDrop } from "../../web/src/keeping/thinning.ts";

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const NOW = 20_010 * DAY;

function series(count: number, stepMs: number, facts: Partial<VersionRecord> = {}): VersionRecord[] {
  return Array.from({ length: count }, (_, index) => ({
    id: `${facts.project} ${index}`,
    project: "job",
    at: NOW - index * stepMs,
    reason: "editing",
    removed: 0,
    lines: 10,
    characters: 100,
    ...facts,
  }));
}

function kept(versions: VersionRecord[], now = NOW): VersionRecord[] {
  const dropped = new Set(versionsToDrop(versions, now));
  return versions.filter((version) => !dropped.has(version));
}

const size = (versions: VersionRecord[]) => versions.reduce((sum, { characters }) => sum + characters, 0);

test("the last hour stays whole", () => {
  assert.equal(kept(series(120, MINUTE / 2)).length, 120);
});

test("older versions thin out, and each hour, day and month keeps one", () => {
  const all = series(365 * 24 * 6, 10 * MINUTE);
  const left = kept(all);
  assert.ok(left.length < 80, `${left.length} are left`);
  for (const [span, reach] of [
    [HOUR, DAY],
    [DAY, 30 * DAY],
    [30 * DAY, 360 * DAY],
  ]) {
    const spansOf = (versions: VersionRecord[]) =>
      new Set(versions.filter(({ at }) => NOW - at < reach).map(({ at }) => Math.floor(at / span)));
    assert.deepEqual(spansOf(left), spansOf(all));
  }
});

test("the version before the largest loss outlasts age and lack of room", () => {
  const all = series(1000, 1000, { characters: 1_000_000 });
  all[990].removed = 5000;
  for (const now of [NOW, NOW + 900 * DAY]) {
    const left = kept(all, now);
    assert.ok(left.includes(all[990]) && left.includes(all[0]));
    assert.ok(size(left) <= ROOM_OF_ONE.characters);
  }
});

test("a busy project keeps to its room and takes none from a quiet one", () => {
  const left = kept([...series(1000, 1000), ...series(3, DAY, { project: "quiet" })]);
  assert.equal(left.length, ROOM_OF_ONE.versions + 3);
});

test("all projects together keep to their room, and each keeps a version", () => {
  const all = Array.from({ length: 40 }, (_, index) => series(19, 1000, { project: `${index}`, characters: 1e6 }));
  const left = kept(all.flat());
  assert.equal(size(left), ROOM_OF_ALL.characters);
  assert.equal(new Set(left.map(({ project }) => project)).size, 40);
});
