/**
 * Random programs that stay within both machines' arithmetic: 32 bits, as in the oracle, and the VM's 64.
 *
 * Few of the generator's programs do. So each is run once, unoptimised, to find the operations whose result differs
 * between the two, and those get smaller operands. What the changed program must print is for the oracle to say.
 */

import { binary, literal } from "../../src/ast/build.js";
import type { Declaration, Expression, Initializer } from "../../src/ast/nodes.js";
import { printProgram } from "../../src/ast/print.js";
import { rewriteExpression, rewriteExpressionsIn } from "../../src/ast/traverse.js";
import type { Phase, Snapshot } from "../../src/pipeline.js";
import { Streams } from "../../src/simulator/streams.js";
import { link } from "../../src/simulator/vm/linker.js";
import { Machine } from "../../src/simulator/vm/machine.js";
import { VmFault } from "../../src/simulator/vm/values.js";
import { Reporter } from "../../src/source/diagnostics.js";
import { SourceFile, type Span } from "../../src/source/file.js";
import { listingText } from "../../src/source/listing.js";
import type { VmModule } from "../../src/vm/code.js";
import { type Subject, subjectOf } from "../fuzz/compare.js";
import { generate } from "../fuzz/generator/program.js";
import { Random } from "../fuzz/generator/random.js";
import { interpret } from "../fuzz/oracle/interpreter.js";
import { compileVerified, translate } from "../support/compiler.js";
import { comparable, onBuiltIn, onCivvm, toolsMissing } from "./tools.js";

const mostRepairs = 4;
const oracleSteps = 30_000;

const nowhere = { file: new SourceFile("", ""), start: 0, end: 0 };
const siteOf = ({ file, start, end }: Span) => `${file.name}:${start}:${end}`;

/** The places that compute a value which 32 bits cannot hold, each with its instruction. */
function sitesOutOfRange({ modules, trees, input }: Subject): Map<string, string> | undefined {
  const compiled: VmModule[] = [];
  const afterPhase = (_: Phase, { form, program }: Snapshot) => form === "vm" && compiled.push(program);
  const options = { target: "civvm", optimize: 0, checks: true, verify: false } as const;
  for (const [at, module] of modules.entries())
    compileVerified(module, options, { parsed: trees[at], afterPhase, stopAfter: "stackcode" });
  // A function may have too many variables for the VM.
  if (compiled.length < modules.length) return undefined;
  const program = link(compiled, nowhere, new Reporter());
  const unread = [Buffer.from(input)];
  const machine = new Machine(program, new Streams({ read: () => unread.pop() ?? Buffer.of(), write: () => true }));
  const sites = new Map<string, string>();
  try {
    while (machine.exitStatus === undefined && machine.executed < oracleSteps * 300) {
      const { action, type, instruction } = program.steps[machine.pc];
      machine.step();
      if (action !== "compute" || !instruction.span) continue;
      const value = Number(machine.cells[machine.height - 1]);
      const narrow = type === "float" ? Math.fround(value) : value | 0;
      if (narrow === value) continue;
      sites.set(siteOf(instruction.span), instruction.op);
      // What follows is judged as if this place were mended already. A loop's counter has no place to mend.
      if (type === "float") machine.cells[machine.height - 1] = 1.5;
      else if (instruction.op !== "iadd") machine.cells[machine.height - 1] = narrow % 1000;
    }
  } catch (error) {
    if (!(error instanceof VmFault)) throw error;
  }
  return sites;
}

const cast = (type: "int" | "float", operand: Expression): Expression => ({
  kind: "cast",
  span: nowhere,
  type,
  operand,
});
const small = (node: Expression, modulus = 32749) => binary(node, "%", literal(modulus, nowhere), nowhere);
const quarters = (node: Expression) =>
  binary(cast("float", small(cast("int", node), 199)), "/", literal(4, nowhere, "float"));

function repaired(subject: Subject, sites: ReadonlyMap<string, string>): Subject["trees"] | undefined {
  let isChanged = false;
  const mend = (node: Expression): Expression => {
    const op = sites.get(siteOf(node.span));
    if (!op || (node.kind !== "binary" && node.kind !== "unary" && node.kind !== "cast")) return node;
    isChanged = true;
    const tame = op.startsWith("f") ? quarters : small;
    if (node.kind !== "binary") return { ...node, operand: tame(node.operand) };
    return { ...node, operator: op === "fdiv" ? "-" : node.operator, left: tame(node.left), right: tame(node.right) };
  };
  const initializer = (node: Initializer): Initializer =>
    node.kind === "arrayLiteral"
      ? { ...node, elements: node.elements.map(initializer) }
      : rewriteExpression(node, mend);
  const declaration = <T extends Declaration>(node: T): T =>
    node.kind === "variable"
      ? {
          ...node,
          dimensions: node.dimensions.map(initializer),
          initializer: node.initializer && initializer(node.initializer),
        }
      : {
          ...node,
          variables: node.variables.map(declaration),
          functions: node.functions.map(declaration),
          body: rewriteExpressionsIn(node.body, mend),
        };
  const trees = subject.trees.map(({ declarations }) => ({ declarations: declarations.map(declaration) }));
  return isChanged ? trees : undefined;
}

/** Floats are rounded to quarters, in the source and its input alike, so that most sums and products are exact. */
function withPlainFloats(text: string): string {
  return text.replace(/\b\d+(\.\d+(e-?\d+)?|e-?\d+)\b/g, (number) =>
    (Math.round(Math.min(+number, 999) * 4) / 4).toFixed(2),
  );
}

/** The VM initialises all modules, in the order given. That is the oracle's order if each is needed by the next. */
function startsAlike({ trees }: Subject): boolean {
  const named = (tree: Subject["trees"][number], linkage: string) =>
    tree.declarations.filter((node) => node.linkage === linkage).map(({ kind, name }) => `${kind} ${name}`);
  const exporters = new Map(trees.flatMap((tree, at) => named(tree, "export").map((name) => [name, at] as const)));
  return trees.every((tree, at) => {
    const imported = new Set(named(tree, "extern").flatMap((name) => exporters.get(name) ?? []));
    return [...imported].every((other) => other < at) && (at === 0 || imported.has(at - 1));
  });
}

export function narrowProgram(random: Random): Subject {
  for (;;) {
    let subject = subjectOf(generate(random).map(({ name, text }) => ({ name, text: withPlainFloats(text) })));
    for (let repairs = 0; subject && startsAlike(subject) && repairs <= mostRepairs; repairs++) {
      const sites = sitesOutOfRange(subject);
      if (!sites) break;
      if (sites.size === 0) return subject;
      const trees = repaired(subject, sites);
      if (!trees) break;
      const meaning = interpret(trees, subject.input, oracleSteps);
      subject = meaning.kind === "unspecified" ? undefined : { ...subject, trees, meaning };
    }
  }
}

/** Says what is wrong, if the oracle, the built-in VM and, where it is there, `civvm` do not all agree. */
export function disagreementAt(seed: number): string | undefined {
  const random = new Random(seed);
  const { modules, trees, input, meaning } = narrowProgram(random);
  const checks = meaning.kind === "fault" || random.chance(0.15);
  const expected = { output: meaning.output, exitStatus: meaning.kind === "fault" ? 255 : meaning.exitStatus };
  const optimize = random.pick([0, 1, 2, 2, 2] as const);
  const assembly = modules.map((module, at) =>
    translate(module, { target: "civvm", optimize, checks }, { parsed: trees[at] }),
  );
  const builtIn = onBuiltIn(assembly, input);
  const pairs = [[expected, { output: builtIn.output, exitStatus: builtIn.exitStatus }]];
  if (!toolsMissing) pairs.push([comparable(builtIn), onCivvm(assembly, input)]);
  const wrong = pairs.map((pair) => pair.map((side) => JSON.stringify(side))).find(([a, b]) => a !== b);
  if (!wrong) return undefined;
  const heading = `seed ${seed} at -O${optimize}${checks ? " --checks" : ""}, with input ${JSON.stringify(input)}`;
  const sources = trees.map((tree, at) => `// ${modules[at].name}\n${listingText(printProgram(tree))}`);
  return [heading, ...wrong, builtIn.messages, ...sources].join("\n");
}
