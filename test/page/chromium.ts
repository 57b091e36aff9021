/** Finds the browser that is installed, for the tests and the benchmark of the page. */

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

export const executablePath = ["chromium", "chromium-browser", "google-chrome"]
  .flatMap((name) => (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, name)))
  .find((path) => existsSync(path));
