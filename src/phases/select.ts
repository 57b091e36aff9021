/**
 * Chooses MIPS instructions, over as many virtual registers as it likes. Small constants become immediates, a
 * comparison fuses with its branch, and a load or store adds up its own address. The parts are in `select/`.
 *
 *     v2 = add %a, v1;  v3 = load [a] v2            lw    %r3,(%r0+%r1)
 *     v4 = lt v3, 0;  branch v4, b1, b2       →     bltz  %r3,$L1
 */

import type { MachineFunction, MachineModule } from "../mips/code.js";
import { DataSection } from "../mips/data.js";
import { positionMarker } from "../mips/markers.js";
import { callerSaved, FIRST_VIRTUAL } from "../mips/registers.js";
import { linkName, type Target } from "../mips/targets.js";
import { calleesFirst } from "../ssa/calls.js";
import type { SsaFunction, SsaModule } from "../ssa/ir.js";
import type { Compilation } from "./compilation.js";
import { selectFunction } from "./select/function.js";
import { ownedFunctions } from "./select/owned.js";
import { pinParameters } from "./select/pinning.js";

export function select(module: SsaModule, { target }: Compilation): MachineModule {
  const hasMain = module.functions.some(({ signature }) => signature.symbol === "main");
  const owned = ownedFunctions(module, target);
  const data = new DataSection([...module.data, ...owned.data], target, hasMain);
  // In this order, the allocator knows which registers a function overwrites by the time it meets a call to it.
  const ordered = calleesFirst(module.functions);
  const pins = pinParameters(ordered);
  const functions = new Map(ordered.map((fn) => [fn, emptyFunction(fn, target)]));
  for (const [fn, selected] of functions) selectFunction(fn, selected, { target, data, pins, functions });
  const shared = module.shared.map(({ direction, symbol, type, span: { file, start } }) => {
    const position = positionMarker({ file: file.name, ...file.locate(start) }, "");
    return `#@ ${direction} ${symbol} ${type} ${position}`;
  });
  const lines = [...target.preamble, ...shared, ...data.lines(), "\t.text", ...owned.code];
  return { items: [{ kind: "verbatim", lines }, ...functions.values()] };
}

function emptyFunction(
  { signature: { name, symbol: written, span, isPublic } }: SsaFunction,
  target: Target,
): MachineFunction {
  const symbol = linkName(written, target);
  const isExported = isPublic && !symbol.endsWith(".fn");
  return {
    kind: "function",
    name: symbol,
    sourceName: name,
    span,
    header: ["", ...(isExported ? [`\t.globl\t${symbol}`] : []), `\t.ent\t${symbol}`],
    footer: [`\t.end\t${symbol}`],
    blocks: [],
    overwrites: [...callerSaved],
    nextVirtual: FIRST_VIRTUAL,
  };
}
