/** What the command says about itself. The help fits one screen: 40 lines of 80 columns. */

import { vmBackEnd } from "../phases/vm/table.js";
import { assemblyPhases, isSsaPass, type Phase, phases } from "../pipeline.js";

export const help = `civicc: an optimising compiler from CiviC to MIPS assembly

  civicc file.cvc -o file.s           compile ("-" reads standard input)
  civicc a.cvc b.cvc --run            compile, link and run on the simulator
  civicc file.cvc --debug             run with every check, and explain a fault
  civicc gcc-output.s -o better.s     optimise assembly (or compile a .ssa)
  civicc file.cvc --dump-phase=gvn --diff      see what one phase changed

Compiling
  -o FILE                   write there, instead of to standard output
  -O0  -O1  -O2             how hard to optimise (default: -O2)
  --target=xgcc|linux|spim|civvm    default: xgcc; civvm is the course's VM
  --checks                  check array indices and divisors at run time
  -I DIR  -D NAME[=VALUE]   look for includes in DIR; define a macro
  -S -E -U -g -Wall -Os -MD    as in GCC, for Makefiles
  --disable-phase=NAMES     skip these optimisations
  --passes=gvn,./mine,dce   run just these SSA passes; a path is your own
  -w  -Werror               hide warnings; treat them as errors
  --diagnostics=text|json  --color=auto|always|never    the form of messages

Watching the compiler work
  --list-phases             name every phase and say what it does
  --dump-phase=NAMES|all    print the program after these phases
    --diff  --function=NAME   only what each phase changed; only this function
    --format=text|json|dot|svg    dot and svg draw the tree or the flow graph
    --show=liveness|reaching|dominators|loops    add the facts of each block
  --show=tokens|symbols|types|interference|dependences    views for a lecture
  --explain                 say what was inlined, hoisted, unrolled or spilled
  --annotate                put source lines and rule names in the assembly
  --stats  --profile        count instructions; list the hottest lines of a run
  --verify                  check the result of every phase
  --time-phases             show where the compile time went
  --report=FILE.html        write all phases as one web page
  --playground [--port=N]   edit, watch and run in the browser (-o DIR saves it)
  --lsp                     be the language server of an editor
  --help  --version         civcc's -noopt, -nocpp, -upto PHASE, -v N work too

Exit status: 0; 1 for a faulty program; 2 for a wrong call; 70 for a fault in
civicc. With --run, the program's own. CIVICC_FLAGS holds default options.
`;

export function listPhases(): string {
  const label = ({ name, repeats }: Phase): string => (repeats ? `  ${name}` : name);
  const width = Math.max(...phases.map((phase) => label(phase).length));
  const row = (phase: Phase): string => {
    const { level, repeats, summary } = phase;
    const when = level === 0 ? "always" : `-O${level}   `;
    return `  ${label(phase).padEnd(width)}  ${when}  ${repeats ? "Again: " : ""}${summary}\n`;
  };
  const passes = phases.filter(isSsaPass).map(({ name }) => name);
  return `For CiviC (what is indented repeats a pass, to clean up after another):
${phases.map(row).join("")}
A .ssa file starts at ssa. --passes chooses from ${passes[0]} to ${passes.at(-1)}.

For --target=civvm, after constprop:
${vmBackEnd.map(row).join("")}
For assembly (.s):
${assemblyPhases.map(row).join("")}`;
}
