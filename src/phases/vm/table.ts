/** The phases for the course's VM. Each is a file in this folder. */

import { readVmModule } from "../../vm/reader.js";
import type { Constraint } from "../order.js";
import { onAst, type Phase, rows } from "../phase.js";
import { emit, emitAssembly } from "./emit.js";
import { fullunroll } from "./fullunroll.js";
import { invariants } from "./invariants.js";
import { longbranch } from "./longbranch.js";
import { peephole } from "./peephole.js";
import { slots } from "./slots.js";
import { stackcode } from "./stackcode.js";
import { zeros } from "./zeros.js";

const onVm = rows("vm", "vm");

const improvements: readonly Phase[] = [
  onVm("peephole", 1, peephole, "Shortens the stack code by named rules"),
  onVm("longbranch", 0, longbranch, "Lets jumps and calls hop to a label that is out of reach"),
];

export const vmOrder: readonly Constraint[] = [
  ["constprop", "fullunroll", "a loop's bounds must have become literals"],
  ["fullunroll", "invariants", "it looks for the start of the counter directly before the loop"],
  ["invariants", "zeros", "a read that moves out of a loop may come before the first store"],
  ["zeros", "slots", "two variables can share a slot only if each is stored before it is read"],
  ["peephole", "longbranch", "its rules would take the hops out again"],
];

/** These take the tree from `constprop`. */
export const vmBackEnd: readonly Phase[] = [
  onAst("fullunroll", 2, fullunroll, "Replaces short loops by copies of their bodies"),
  onAst("invariants", 2, invariants, "Computes before a loop what is the same on every trip"),
  onAst("zeros", 0, zeros, "Stores zero in the locals that may be read first"),
  onAst("slots", 0, slots, "Gives each parameter and local its slot"),
  rows("ast", "vm")("stackcode", 0, stackcode, "Writes stack code for the tree"),
  ...improvements,
  rows("vm", "assembly")("emit", 0, emit, "Writes the assembly for civas"),
];

/** The phases for a `.s` file in the VM's language. */
export const vmAssemblyPhases: readonly Phase[] = [
  rows("source", "vm")("read", 0, (file, { reporter }) => readVmModule(file, reporter), "Reads the VM's assembly"),
  ...improvements,
  rows("vm", "assembly")("emit", 0, emitAssembly, "Writes the assembly for civas"),
];
