/** Share puts the state in the address, and an address with a state in it is opened as a program of its own. */

import { inform } from "../dialogs.js";
import { element } from "../dom.js";
import { copy } from "../export.js";
import { Unreadable } from "./format.js";
import { fragmentOf, stateIn } from "./link.js";
import type { Programs } from "./programs.js";
import { reportLink } from "./troubles.js";

/** `fragment` is that of an address. Says whether it held a program, which is then open. */
export async function openLink(programs: Programs, fragment: string): Promise<boolean> {
  if (!fragment) return false;
  try {
    programs.receive(await stateIn(fragment));
    return true;
  } catch (error) {
    if (!(error instanceof Unreadable)) throw error;
    reportLink(error);
    return false;
  }
}

export async function share(programs: Programs): Promise<void> {
  const fragment = await fragmentOf(programs.state);
  if (!fragment) return inform("Share", "This program is too large for a link. Download it, and send the files.");
  history.replaceState(null, "", location.href.split("#")[0] + fragment);
  const link = element("input", { readOnly: true, ariaLabel: "Link", value: location.href });
  link.onfocus = () => link.select();
  const isLocal = ["", "127.0.0.1", "localhost"].includes(location.hostname);
  inform(
    "Share",
    `${(await copy(link.value)) ? "The link is on the clipboard. " : ""}It holds the program, its input, the options and the view.`,
    link,
    isLocal &&
      "This address is on your own computer. Someone else starts civicc --playground, and puts the part from # onwards behind the address that it prints.",
  );
}
