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
import { Streams } from "../../src/simulator/streams.js";
import { loadVmProgram } from "../../src/simulator/vm/index.js";
import { Machine } from "../../src/simulator/vm/machine.js";
import { VmFault } from "../../src/simulator/vm/values.js";
import { Reporter } from "../../src/source/diagnostics.js";
import type { Span } from "../../src/source/file.js";
import { listingText } from "../../src/source/listing.js";
import { type Subject, subjectOf } from "../fuzz/compare.js";
import { generate } from "../fuzz/generator/program.js";
import { Random } from "../fuzz/generator/random.js";
import { interpret } from "../fuzz/oracle/interpreter.js";
import { parseModule } from "../fuzz/oracle/parse.js";
import { compileVerified, translate } from "../support/compiler.js";
import { comparable, onBuiltIn, onCivvm, toolsMissing } from "./tools.js";

const mostRepairs = 4;
const oracleSteps = 30_000;

const siteOf = ({ file, start, end }: Span) => `${file.name}:${start}:${end}`;

/** The places that compute a value which 32 bits cannot hold, each with the type of that value. */
function sitesOutOfRange({ modules, trees, input }: Subject): Map<string, string> | undefined {
  const sources = modules.map((module, at) => {
    const options = { target: "civvm", optimize: 0, checks: true, verify: false } as const;
    const { assembly = "", listing } = compileVerified(module, options, { parsed: trees[at] });
    return { name: module.name, text: assembly, listing };
  });
  // A program may be too large for the VM.
  if (sources.some(({ text }) => text === "")) return undefined;
  const reporter = new Reporter();
  const loaded = loadVmProgram(sources, reporter);
  if (!loaded) throw new Error(reporter.diagnostics()[0].message);
  const unread = [Buffer.from(input)];
  const machine = new Machine(
    loaded.program,
    new Streams({ read: () => unread.pop() ?? Buffer.of(), write: () => true }),
  );
  const sites = new Map<string, string>();
  try {
    while (machine.exitStatus === undefined && machine.executed < oracleSteps * 300) {
      const { action, type, instruction } = loaded.program.steps[machine.pc];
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

function repaired(subject: Subject, sites: ReadonlyMap<string, string>): Subject["modules"] | undefined {
  let isChanged = false;
  const cast = (type: "int" | "float", operand: Expression): Expression => ({
    kind: "cast",
    span: operand.span,
    type,
    operand,
  });
  const small = (node: Expression, modulus = 32749) => binary(node, "%", literal(modulus, node.span));
  const quarters = (node: Expression) =>
    binary(cast("float", small(cast("int", node), 199)), "/", literal(4, node.span, "float"));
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
  const modules = subject.trees.map(({ declarations }, at) => ({
    name: subject.modules[at].name,
    text: listingText(printProgram({ declarations: declarations.map(declaration) })),
  }));
  return isChanged ? modules : undefined;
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
      const modules = repaired(subject, sites);
      if (!modules) break;
      const trees = modules.map(parseModule);
      const meaning = interpret(trees, subject.input, oracleSteps);
      subject = meaning.kind === "unspecified" ? undefined : { modules, trees, input: subject.input, meaning };
    }
  }
}

/** Says what is wrong, if the oracle, the built-in VM and, where it is there, `civvm` do not all agree. */
export function disagreementAt(seed: number): string | undefined {
  const random = new Random(seed);
  const { modules, trees, input, meaning } = narrowProgram(random);
  const checks = meaning.kind === "fault" || random.chance(0.15);
  const expected = { output: meaning.output, exitStatus: meaning.kind === "fault" ? 255 : meaning.exitStatus };
  for (const optimize of [2, random.pick([0, 1] as const)] as const) {
    const assembly = modules.map((module, at) =>
      translate(module, { target: "civvm", optimize, checks }, { parsed: trees[at] }),
    );
    const builtIn = onBuiltIn(assembly, input);
    const pairs = [[expected, { output: builtIn.output, exitStatus: builtIn.exitStatus }]];
    if (!toolsMissing) pairs.push([comparable(builtIn), onCivvm(assembly, input)]);
    const wrong = pairs.map((pair) => pair.map((side) => JSON.stringify(side))).find(([a, b]) => a !== b);
    const sources = modules.map(({ name, text }) => `// ${name}\n${text}`);
    const heading = `seed ${seed} at -O${optimize}${checks ? " --checks" : ""}, with input ${JSON.stringify(input)}`;
    if (wrong) return [heading, ...wrong, builtIn.messages, ...sources].join("\n");
  }
  return undefined;
}
