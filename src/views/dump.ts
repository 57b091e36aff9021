/** The program between two phases, as text. */

import { printProgram } from "../ast/print.js";
import { printMachineModule } from "../mips/writer.js";
import { printPreprocessed } from "../phases/preprocess.js";
import type { Snapshot } from "../pipeline.js";
import type { Listing } from "../source/listing.js";
import { printModule } from "../ssa/print.js";

export function printSnapshot({ form, program }: Snapshot): Listing {
  switch (form) {
    case "text":
      return printPreprocessed(program);
    case "ast":
      return printProgram(program);
    case "ssa":
      return printModule(program);
    case "mips":
      return printMachineModule(program, "dump");
    case "assembly":
      return program;
    default:
      throw new Error(`no printer for the form ${form}`);
  }
}
