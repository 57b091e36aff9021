/**
 * Keeps the functions of an optimised file at their addresses, and so all that is linked behind it. The instruction
 * cache is direct-mapped: if a function shrank and the C library moved up, two hot loops that got on before could evict
 * each other on every trip. That can cost more than all the other phases gain.
 *
 *     jr    $31                 jr    $31
 *     .end  f           →       .space  24
 *                               .end  f
 */

import { functionsOf, type MachineModule } from "../mips/code.js";
import { codeBytes } from "../mips/sizes.js";

export function pad(module: MachineModule): MachineModule {
  const bytesOf = codeBytes(module);
  // A function that has grown takes its room from those that follow.
  let spare = 0;
  for (const fn of functionsOf(module)) {
    if (fn.room === undefined) continue;
    spare += fn.room - bytesOf(fn);
    if (spare > 0) fn.footer.push(`\t.space\t${spare}\t# keeps what follows at its address`);
    spare = Math.min(spare, 0);
  }
  return module;
}
