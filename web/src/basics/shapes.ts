/** Checks on data that comes from a link, a file or the browser's store. */

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export const recordOf = (value: unknown): Record<string, unknown> => (isRecord(value) ? value : {});

export const isNumber = (value: unknown): value is number => Number.isFinite(value);
