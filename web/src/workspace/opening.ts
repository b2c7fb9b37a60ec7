/** Opens a project in place of the current one, which stays among the recent projects. */

import { messageOf, pageNotices } from "../basics/notices.ts";
import type { Origin } from "../keeping/records.ts";
import { addProject, findProject } from "../keeping/shelf.ts";
import { decodeLink } from "../links/codec.ts";
import { errands } from "../project/computation.ts";
import { currentProject, makeCurrent } from "../project/current.ts";
import { hasLists, listsOf, putLists } from "../project/lists.ts";
import type { Contents, Project } from "../project/project.ts";
import { addEntry, setAddress } from "./address.ts";

const NEW_PROJECT = `neupunkt 1
title  New project
units  m gon   # or ft, usft; deg, dms
order  east north
sd     direction 1mgon  angle 1.5mgon
sd     distance 2mm+2ppm

# Type points and observations below,
# or use the buttons under this text.
# For example:
#
#   point A  1000.00  2000.00  fixed
#   point B  1400.00  2000.00  fixed
#   station A
#     dir   B   0.0000
#     dir   P  50.0000
#     dist  P  282.84

`;

export interface Entry {
  /** The browser is on the history's entry for this project already, after Back or a followed link. */
  exists?: boolean;
  /** The project's link. */
  fragment?: string;
}

let moves = 0;

/** Call it when the user asks for a project that takes time to come. What it returns tells whether they still wait. */
export function beginMove(): () => boolean {
  const move = ++moves;
  const { text } = currentProject.peek();
  const { typedAtMs } = text;
  // Only typing counts: the edit of a drag or a button may land late, and was asked for before.
  return () => move === moves && text.typedAtMs === typedAtMs;
}

/** The page is busy meanwhile. */
export async function whileOpening(work: () => Promise<void>): Promise<void> {
  errands.value++;
  try {
    await work();
  } catch (error) {
    pageNotices.show({ topic: "link", tone: "error", text: messageOf(error) });
  } finally {
    errands.value--;
  }
}

export function show(project: Project, { exists = false, fragment = "" }: Entry = {}): void {
  const left = currentProject.peek();
  // The project that the page starts on is nobody's move, and must not push aside a file that was dropped meanwhile.
  if (left.isOpen.peek()) {
    moves++;
    pageNotices.dismiss("link");
    pageNotices.dismiss("arrival");
    if (!exists && left !== project) addEntry();
  }
  makeCurrent(project);
  setAddress(fragment);
}

/** Says what has happened to a project that is not the open one. */
export function announce(project: Project, text: string): void {
  pageNotices.show({ topic: "arrival", tone: "note", text, button: { label: "Open it", run: () => show(project) } });
}

/** A project that has taken its time does not take over from what the user has turned to meanwhile. */
export function arrive(project: Project, isAwaited: () => boolean, entry?: Entry): void {
  if (isAwaited()) show(project, entry);
  else announce(project, `"${project.title.peek()}" is ready, and is kept under Recent projects.`);
}

function offerLists(left: Project, opened: Project): void {
  const lists = listsOf(left.view.settings.peek());
  if (!hasLists(lists)) return;
  const run = () => {
    opened.notices.dismiss("lists");
    putLists(opened.view, lists);
  };
  const text = `The lists that you typed into Tools are kept with "${left.title.peek()}", under Recent projects.`;
  opened.notices.show({ topic: "lists", tone: "note", text, button: { label: "Copy them here", run } });
}

export function openProject(contents: Contents, origin: Origin): Project {
  const left = currentProject.peek();
  const project = addProject(contents, origin);
  show(project);
  if (origin === "new" || origin === "example") offerLists(left, project);
  return project;
}

export function newProject(): void {
  const { text } = openProject({ text: NEW_PROJECT }, "new");
  text.revealLine(text.state.doc.lines, true);
}

export function reopenProject(id: string, entry?: Entry): Promise<void> {
  const isAwaited = beginMove();
  return whileOpening(async () => {
    try {
      arrive(await findProject(id), isAwaited, entry);
    } catch (error) {
      if (entry?.exists) setAddress("");
      throw error;
    }
  });
}

/** Opens a link as a project of its own, or says why it cannot. `isFollowed` means that it is the address already. */
export function openLink(fragment: string, isFollowed = false): Promise<void> {
  const isAwaited = beginMove();
  return whileOpening(async () => {
    try {
      arrive(addProject(await decodeLink(fragment), "link"), isAwaited, { exists: isFollowed, fragment });
    } finally {
      if (isFollowed && history.state === null) setAddress("");
    }
  });
}
