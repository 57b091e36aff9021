/** Loads and stores, with as much of the address worked out by the instruction itself as the target allows. */

import type { Access, Address } from "../../mips/code.js";
import { isDefinedHere } from "../../mips/data.js";
import { fitsSigned } from "../../mips/macros.js";
import { isFloat, ZERO } from "../../mips/registers.js";
import type { Target } from "../../mips/targets.js";
import { isConstant, isInFrame, type MemoryAccess, type Value } from "../../ssa/ir.js";
import { asInduction, isInvariant, type SsaLoop, type SsaLoops } from "../../ssa/loops.js";
import { splitOffset } from "../../ssa/memory.js";
import type { Output } from "./output.js";

const opcodes = { byte: ["lbu", "sb"], word: ["lw", "sw"], float: ["l.s", "s.s"] } as const;

/** Whether an access does the addition that gives its address. A sum from outside the loop is there already. */
export function addsAddress({ args: [address], block }: Value, loops: SsaLoops, target: Target): boolean {
  if (address.op !== "add" || !address.block || !block) return false;
  const [, right] = address.args;
  if (right.op === "const") return fitsSigned(right.constant) && loops.depth(address.block) <= loops.depth(block);
  return target.indexedAddressing && loops.of(address.block) === loops.of(block);
}

export function selectAccess(out: Output, access: MemoryAccess, loops: SsaLoops): void {
  const [address, stored] = access.args;
  const operand = selectAddress(out, address, addsAddress(access, loops, out.module.target));
  // The float zero is all zero bits, which `$0` has ready.
  const register = stored && isConstant(stored, 0) ? ZERO : out.register(stored ?? access);
  const [load, store] = opcodes[access.place.bytes === 1 ? "byte" : isFloat(register) ? "float" : "word"];
  const selected = out.emit(stored ? store : load, register, operand);
  selected.access = describe(access, loops);
}

function selectAddress(out: Output, address: Value, adds: boolean): Address {
  const { base, offset } = adds ? splitOffset(address) : { base: address, offset: 0 };
  if (adds && base === address) {
    return { kind: "address", base: out.register(address.args[0]), index: out.register(address.args[1]), offset: 0 };
  }
  if (base.op === "address") {
    // A bare symbol costs two instructions outside small data, and xgcc's assembler garbles one that it has not seen.
    const { storage } = base;
    const isInside = offset >= 0 && offset < storage.length * 4;
    const isCheap =
      isInFrame(storage) || out.module.data.isSmall(storage) || (isDefinedHere(storage) && !out.constants.isHoisting);
    if (isCheap && isInside) return out.addressOf(storage, offset);
  }
  return { kind: "address", base: out.register(base), offset };
}

/** What the scheduler needs to tell accesses apart. */
function describe({ place, args, block }: MemoryAccess, loops: SsaLoops): Access {
  const { base, offset } = splitOffset(args[0]);
  const loop = block && loops.of(block);
  return {
    name: place.name,
    regions: place.regions,
    origin: base.id,
    offset,
    stride: loop && strideOf(base, loop, loops),
  };
}

function strideOf(address: Value, loop: SsaLoop, loops: SsaLoops): number | undefined {
  if (isInvariant(loops, loop, address)) return 0;
  if (address.op === "add") {
    const moving = address.args.filter((arg) => !isInvariant(loops, loop, arg));
    return moving.length === 1 && moving[0].op === "phi" ? strideOf(moving[0], loop, loops) : undefined;
  }
  const step = asInduction(loops, loop, address)?.step;
  return step?.op === "const" ? step.constant : undefined;
}
