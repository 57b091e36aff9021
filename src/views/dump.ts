/** The program between two phases, as text. */

import { printMachineModule } from "../mips/writer.js";
import { printPreprocessed } from "../phases/preprocess.js";
import type { Snapshot } from "../pipeline.js";
import type { Listing } from "../source/listing.js";

export function printSnapshot({ form, program }: Snapshot): Listing {
  switch (form) {
    case "text":
      return printPreprocessed(program);
    case "mips":
      return printMachineModule(program, "dump");
    case "assembly":
      return program;
    default:
      throw new Error(`no printer for the form ${form}`);
  }
}
