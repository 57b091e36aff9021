/** Where selected instructions go, and which register holds each SSA value. */

import {
  type Address,
  type FrameSlot,
  type Instruction,
  immediate,
  instruction,
  type MachineBlock,
  type MachineFunction,
  newRegister,
  type Operand,
} from "../../mips/code.js";
import type { DataSection } from "../../mips/data.js";
import { blockMaker, copyInstruction } from "../../mips/edit.js";
import type { Opcode } from "../../mips/instructions.js";
import { isFloat, type Register, SP, ZERO } from "../../mips/registers.js";
import type { Target } from "../../mips/targets.js";
import type { Span } from "../../source/file.js";
import { floatBits } from "../../source/numbers.js";
import {
  type Constant,
  type FrameArea,
  isConstant,
  isInFrame,
  type SsaFunction,
  type Storage,
  type StorageAddress,
  type Value,
} from "../../ssa/ir.js";
import type { ConstantPlacer } from "./constants.js";
import type { Pins } from "./pinning.js";

/** What the functions of a module share. */
export interface ModuleFacts {
  readonly target: Target;
  readonly data: DataSection;
  readonly pins: Pins;
  readonly functions: ReadonlyMap<SsaFunction, MachineFunction>;
}

export function isMadeOnDemand(value: Value): value is Constant | StorageAddress {
  return value.op === "const" || value.op === "address";
}

export class Output {
  readonly newBlock: (frequency: number) => MachineBlock;
  /** The block that is being filled. */
  block: MachineBlock;
  /** The source of the instructions that are being emitted. */
  span: Span | undefined;
  /** Blocks that go at the end of the function. */
  readonly coldBlocks: MachineBlock[] = [];
  private readonly registers = new Map<Value, Register>();
  private readonly slots = new Map<FrameArea, FrameSlot>();

  constructor(
    readonly fn: MachineFunction,
    readonly module: ModuleFacts,
    readonly constants: ConstantPlacer,
  ) {
    this.newBlock = blockMaker(fn);
    this.block = this.newBlock(1);
    fn.blocks.push(this.block);
  }

  /** Goes on in a block that comes next in the text. */
  continueIn(block: MachineBlock): void {
    this.fn.blocks.push(block);
    this.block = block;
  }

  add(added: Instruction): Instruction {
    this.block.instructions.push(added);
    return added;
  }

  emit(op: Opcode, ...operands: Operand[]): Instruction {
    return this.add(instruction(op, operands, this.span));
  }

  temporary(float = false): Register {
    return newRegister(this.fn, float);
  }

  /** The register that holds a value, loading it first if it is a constant. */
  register(value: Value): Register {
    if (!isMadeOnDemand(value)) return this.assigned(value);
    if (value.type === "int" && isConstant(value, 0)) return ZERO;
    return this.constants.place(value, this.block, () => {
      const register = this.temporary(value.type === "float");
      return [register, this.loadConstant(register, value)];
    });
  }

  /** Makes a value live in a given register from the start. */
  pin(value: Value, register: Register): void {
    this.registers.set(value, register);
  }

  moveInto(register: Register, value: Value): void {
    if (isMadeOnDemand(value)) this.add(this.loadConstant(register, value));
    else if (register !== this.assigned(value)) this.add(copyInstruction(register, this.assigned(value), this.span));
  }

  addressOf(storage: Storage, offset: number): Address {
    if (!isInFrame(storage)) return { kind: "address", symbol: storage.symbol, offset };
    const slot = this.slots.get(storage) ?? { kind: "local", name: storage.name, bytes: storage.length * 4 };
    this.slots.set(storage, slot);
    return { kind: "address", base: SP, offset, slot };
  }

  private assigned(value: Value): Register {
    let register = this.registers.get(value);
    if (register === undefined) {
      register = this.temporary(value.type === "float");
      this.registers.set(value, register);
    }
    return register;
  }

  private loadConstant(register: Register, value: Constant | StorageAddress): Instruction {
    if (value.op === "address") return instruction("la", [register, this.addressOf(value.storage, 0)], this.span);
    const bits = value.type === "float" ? floatBits(value.constant) : value.constant;
    if (!isFloat(register)) return instruction("li", [register, immediate(bits)], this.span);
    if (bits === 0) return copyInstruction(register, ZERO, this.span);
    const load = instruction("l.s", [register, this.addressOf(this.module.data.literal(bits), 0)], this.span);
    load.access = { name: `${value.constant}`, regions: new Set(), offset: 0 };
    return load;
  }
}
