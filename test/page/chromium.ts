/** Finds the browser that is installed, for the tests and the benchmark of the page. */

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const executablePath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));

/** Each window would load the address bar's pop-ups, which cost as much as the page does. */
const costly = "WebUIOmniboxPopup,WebUIOmniboxAimPopup";
/** Our list replaces Playwright's, so it repeats what keeps the browser steady and off the network. */
const unsteady = "AvoidUnnecessaryBeforeUnloadCheckSync,DestroyProfileOnBrowserClose,PaintHolding,HttpsUpgrades";
const online = "AimEnabled,LensOverlay,MediaRouter,NetworkTimeServiceQuerying,OptimizationHints,PreconnectToSearch";

export const launchOptions = { executablePath, args: [`--disable-features=${costly},${unsteady},${online}`] };
