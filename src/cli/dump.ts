/** `--dump-phase`, with the options that shape a dump. */

import { phasesNamed } from "../choices.js";
import { phasesFor } from "../pipeline.js";
import { listingText } from "../source/listing.js";
import { printSnapshot } from "../views/dump.js";
import type { Request } from "./arguments.js";
import type { Messages } from "./messages.js";
import { STDERR, STDOUT, write } from "./terminal.js";
import type { Watcher } from "./watchers.js";

export function dumper(fileName: string, { dump, code }: Request, messages: Messages): Watcher {
  const wanted = phasesNamed(dump.phases, phasesFor(fileName));
  const stream = dump.toStandardError ? STDERR : STDOUT;
  return {
    takesDumps: true,
    afterPhase(phase, snapshot, ran) {
      if (!wanted.has(phase) || (!ran && dump.phases.includes("all"))) return;
      if (!ran) messages.note(`'${phase.name}' did not run at -O${code.optimize}; this is the program at that point`);
      if (wanted.size > 1) write(stream, `=== ${phase.name} ===\n`);
      write(stream, listingText(printSnapshot(snapshot)));
    },
    finish() {},
  };
}
