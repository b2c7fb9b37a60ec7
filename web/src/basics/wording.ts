/** Numbers and times in sentences. */

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

const MOMENT = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "medium" });

/** With seconds, since versions and copies can be that close. */
export const moment = (time: number): string => MOMENT.format(time);
