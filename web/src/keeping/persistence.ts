/** Whether the browser has promised not to clear the store by itself, as Safari does after seven days without a visit. */

import { signal } from "@preact/signals";
import { recall, remember } from "../basics/preferences.ts";

export const isPersistent = signal(false);

let hasAsked = recall("asked-to-persist", "sessionStorage") !== null;

async function learn(question: "persist" | "persisted"): Promise<void> {
  try {
    if (await navigator.storage[question]()) isPersistent.value = true;
  } catch {
    // A page without HTTPS cannot ask, which is as good as a no.
  }
}

/** Firefox puts the question to the user, so it waits until there is work to keep, and comes once in a tab. */
export async function askForPersistence(): Promise<void> {
  if (hasAsked || isPersistent.peek()) return;
  hasAsked = true;
  remember("asked-to-persist", "yes", "sessionStorage");
  await learn("persist");
}

void learn("persisted");
