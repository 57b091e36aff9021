/** Open: makes one program of the files that the reader picked. */

import { openSource } from "../../source/decode.js";
import { Reporter } from "../../source/diagnostics.js";
import { limits } from "../../source/limits.js";
import { kindOf } from "../kinds.js";
import { notify } from "../notices.js";
import type { SourceText } from "../page.js";
import { mostFiles } from "./format.js";
import type { Programs } from "./programs.js";

const isHeader = ({ name }: SourceText): boolean => /\.h$/i.test(name);
const isInput = ({ name }: SourceText): boolean => /\.in$/i.test(name);

export async function openFiles(picked: readonly File[], programs: Programs): Promise<void> {
  if (picked.length === 0) return;
  if (picked.length > mostFiles) return notify("opened", `A program can have at most ${mostFiles} files.`);
  const files: SourceText[] = [];
  for (const file of picked) {
    const reporter = new Reporter();
    // One byte too many is enough to be refused.
    const bytes = await file
      .slice(0, limits.fileBytes + 1)
      .arrayBuffer()
      .catch(() => undefined);
    const text = bytes && openSource(file.name, new Uint8Array(bytes), reporter).text;
    if (text === undefined || reporter.failed)
      return notify(
        "opened",
        `${file.name} was not opened: ${reporter.diagnostics()[0]?.message ?? "it cannot be read"}.`,
      );
    files.push({ name: file.name, text });
  }

  const hasMain = ({ text }: SourceText): number => Number(/\bmain\s*[(:]/.test(text));
  const modules = files.filter((file) => !isHeader(file) && !isInput(file)).sort((a, b) => hasMain(b) - hasMain(a));
  if (modules.length === 0) return notify("opened", "Pick a program along with its headers and its input.");
  const project = {
    title: modules[0].name,
    modules,
    includes: files.filter(isHeader),
    input: files.find(isInput)?.text ?? "",
  };
  // Assembly says for itself which machine it is for.
  programs.create(project, modules.every((module) => kindOf(module) === "assembly") ? { target: undefined } : {});
}
