/** Which earlier versions give way, as they age and as they fill their room. */

import type { VersionRecord } from "./records.ts";

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;

/** Versions older than one of these spans are thinned to two in each such span. */
const SPANS_MS = [30 * DAY_MS, DAY_MS, HOUR_MS];

export const ROOM_OF_ONE = { versions: 200, characters: 20_000_000 };
export const ROOM_OF_ALL = { versions: 5000, characters: 200_000_000 };

function groups(versions: VersionRecord[], keyOf: (version: VersionRecord) => string): VersionRecord[][] {
  const byKey = new Map<string, VersionRecord[]>();
  for (const version of versions) {
    const group = byKey.get(keyOf(version));
    if (group) group.push(version);
    else byKey.set(keyOf(version), [version]);
  }
  return [...byKey.values()];
}

/** The newest, and the one from before the largest loss: that is the one that somebody will come looking for. */
function mostWanted(oldestFirst: VersionRecord[]): VersionRecord[] {
  const beforeLoss = oldestFirst.reduce((best, version) => (version.removed >= best.removed ? version : best));
  return [beforeLoss, oldestFirst[oldestFirst.length - 1]];
}

function spanOf({ id, at }: VersionRecord, now: number): string {
  const spanMs = SPANS_MS.find((span) => now - at > span);
  return spanMs === undefined ? id : `${spanMs} ${Math.floor(at / spanMs)}`;
}

/** The oldest go first, and the spared not at all. */
function fitInto(room: typeof ROOM_OF_ONE, oldestFirst: VersionRecord[], spared: Set<VersionRecord>): VersionRecord[] {
  let count = oldestFirst.length;
  let characters = oldestFirst.reduce((sum, version) => sum + version.characters, 0);
  return oldestFirst.filter((version) => {
    if (spared.has(version) || (count <= room.versions && characters <= room.characters)) return true;
    count--;
    characters -= version.characters;
    return false;
  });
}

/** Of the versions of all projects, those that are no longer kept. */
export function versionsToDrop(versions: VersionRecord[], now: number): VersionRecord[] {
  const oldestFirst = versions.toSorted((a, b) => a.at - b.at);
  const projects = groups(oldestFirst, ({ project }) => project);
  const spared = new Set(projects.flatMap(mostWanted));
  const thinned = new Set(
    projects.flatMap((ofProject) => {
      const wanted = new Set(groups(ofProject, (version) => spanOf(version, now)).flatMap(mostWanted));
      const left = ofProject.filter((version) => wanted.has(version));
      return fitInto(ROOM_OF_ONE, left, spared);
    }),
  );
  const left = oldestFirst.filter((version) => thinned.has(version));
  const kept = new Set(fitInto(ROOM_OF_ALL, left, spared));
  return versions.filter((version) => !kept.has(version));
}
