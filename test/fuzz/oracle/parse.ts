/** All that the oracle shares with the compiler: the preprocessor and the parser. */

import type { Program } from "../../../src/ast/nodes.js";
import { targets } from "../../../src/mips/targets.js";
import type { Compilation } from "../../../src/phases/compilation.js";
import { parse } from "../../../src/phases/parse.js";
import { preprocess } from "../../../src/phases/preprocess.js";
import { Reporter } from "../../../src/source/diagnostics.js";
import { SourceFile } from "../../../src/source/file.js";
import { describeDiagnostics } from "../../support/compiler.js";
import { type Module, readIfPresent } from "../../support/samples.js";

export function parseModule({ name, text }: Module): Program {
  const reporter = new Reporter();
  const compilation: Compilation = {
    level: 0,
    target: targets.xgcc,
    checks: false,
    annotate: false,
    disabledPhases: new Set(),
    includeDirectories: [],
    defines: {},
    readFile: readIfPresent,
    reporter,
    remark() {},
    countRule() {},
    observed: false,
  };
  const program = parse(preprocess(new SourceFile(name, text), compilation), compilation);
  if (reporter.failed) throw new Error(describeDiagnostics(reporter.diagnostics()));
  return program;
}
