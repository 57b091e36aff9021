/**
 * Decides where a constant or an address is loaded into a register. Inside a loop that is ahead of the loop. Elsewhere
 * uses share a load as long as no call or loop comes between them, for a constant is cheaper to load again than to
 * keep across those. The allocator moves a load back to its uses if registers run short.
 */

import type { Instruction, MachineBlock } from "../../mips/code.js";
import { insertBeforeExit } from "../../mips/edit.js";
import type { Register } from "../../mips/registers.js";
import type { Block, Value } from "../../ssa/ir.js";
import { preheaderOf, type SsaLoops } from "../../ssa/loops.js";

/** How often a block must run for each entry to its loop. It is below 1 because many rare arms share their constants. */
const LEAST_USE_TO_HOIST = 0.2;

interface Load {
  readonly register: Register;
  readonly instruction: Instruction;
  readonly block: Block;
  readonly within: MachineBlock;
}

/** The loads of a stretch of code, which has one way in and neither calls nor loops. */
type Stretch = Map<Value, Load>;

interface BlockEnd {
  readonly last: MachineBlock;
  readonly stretch: Stretch;
  /** What a preheader loads for its loop. */
  hoisted?: Map<Value, Register>;
}

/** Makes a new register, and the instruction that fills it. */
type Loader = () => [Register, Instruction];

export class ConstantPlacer {
  private readonly ends: BlockEnd[] = [];
  private stretch: Stretch = new Map();
  private block: Block;
  private preheader: BlockEnd | undefined;

  constructor(
    private readonly loops: SsaLoops,
    private readonly frequencies: readonly number[],
  ) {
    this.block = loops.dominators.order[0];
  }

  get isHoisting(): boolean {
    return this.preheader !== undefined;
  }

  /** Blocks come in reverse postorder, so only the latch of a loop has not ended yet. */
  enter(block: Block): void {
    const [first, ...others] = block.predecessors.map(({ id }) => this.ends[id]?.stretch);
    this.stretch = first && others.every((other) => other === first) ? first : new Map();
    this.block = block;
    this.preheader = this.preheaderFor(block);
  }

  passCall(): void {
    this.stretch = new Map();
  }

  /** `last` is the machine block that holds the exit. */
  leave(last: MachineBlock): void {
    this.ends[this.block.id] = { last, stretch: this.stretch };
  }

  /** The register that holds a constant at the end of `here`. */
  place(constant: Value, here: MachineBlock, loader: Loader): Register {
    if (this.preheader) return this.hoist(constant, this.preheader, loader);
    const earlier = this.stretch.get(constant);
    if (earlier && this.share(constant, earlier)) return earlier.register;
    const [register, instruction] = loader();
    here.instructions.push(instruction);
    this.stretch.set(constant, { register, instruction, block: this.block, within: here });
    return register;
  }

  /** That of the outermost loop around a block, unless the block runs far less often than that. */
  private preheaderFor(block: Block): BlockEnd | undefined {
    let home: Block | undefined;
    for (let loop = this.loops.of(block); loop; loop = loop.parent) {
      const preheader = preheaderOf(loop);
      if (LEAST_USE_TO_HOIST * this.frequencies[preheader.id] < this.frequencies[block.id]) home = preheader;
    }
    return home && this.ends[home.id];
  }

  private hoist(constant: Value, preheader: BlockEnd, loader: Loader): Register {
    preheader.hoisted ??= new Map();
    const known = preheader.hoisted.get(constant);
    if (known !== undefined) return known;
    const [register, instruction] = loader();
    insertBeforeExit(preheader.last, instruction);
    preheader.hoisted.set(constant, register);
    return register;
  }

  /** Moves a load up to where it serves this block too, unless it would then run more often than two loads. */
  private share(constant: Value, load: Load): boolean {
    const { frequencies, loops } = this;
    if (loops.dominators.dominates(load.block, this.block)) return true;
    const above = loops.dominators.common(load.block, this.block);
    if (frequencies[above.id] > frequencies[load.block.id] + frequencies[this.block.id]) return false;
    const { instructions } = load.within;
    instructions.splice(instructions.lastIndexOf(load.instruction), 1);
    const { last } = this.ends[above.id];
    insertBeforeExit(last, load.instruction);
    this.stretch.set(constant, { ...load, block: above, within: last });
    return true;
  }
}
