/** Turns a rule into a question for Z3: is there an input on which its pattern and its result differ? */

import { init, killThreads, Z3_error_code, Z3_lbool } from "z3-solver";
import { operators } from "../../src/ssa/operators.js";
import { parseTerm } from "../../src/ssa/patterns.js";
import { machine } from "./meaning.js";

/** Z3's own count of its work, after which a narrower width is tried. Unlike a time, it is the same on every machine. */
const MOST_EFFORT = 8_000_000;
const WIDTHS = [32, 16, 8];

/** Brings floats down to bit vectors, and those to a formula over single bits. */
const TACTICS = [
  "simplify",
  "propagate-values",
  "solve-eqs",
  "fpa2bv",
  "simplify",
  "ackermannize_bv",
  "bit-blast",
  "sat",
];

export async function startZ3() {
  const { Z3, em } = await init();
  const context = Z3.mk_context(Z3.mk_config());
  const tactic = TACTICS.map((name) => {
    const step = Z3.mk_tactic(context, name);
    Z3.tactic_inc_ref(context, step);
    return step;
  }).reduce((first, second) => {
    const both = Z3.tactic_and_then(context, first, second);
    Z3.tactic_inc_ref(context, both);
    return both;
  });
  const limits = Z3.mk_params(context);
  Z3.params_inc_ref(context, limits);
  Z3.params_set_uint(context, limits, Z3.mk_string_symbol(context, "rlimit"), MOST_EFFORT);

  /** Whether the script's assertions can all hold: "no", "unknown", or "yes" with a `model`. */
  async function solve(script) {
    const solver = Z3.mk_solver_from_tactic(context, tactic);
    Z3.solver_inc_ref(context, solver);
    try {
      Z3.solver_set_params(context, solver, limits);
      Z3.solver_from_string(context, solver, script);
      const error = Z3.get_error_code(context);
      if (error !== Z3_error_code.Z3_OK) throw new Error(Z3.get_error_msg(context, error));
      const answer = await Z3.solver_check(context, solver);
      if (answer !== Z3_lbool.Z3_L_TRUE) return { answer: answer === Z3_lbool.Z3_L_FALSE ? "no" : "unknown" };
      return { answer: "yes", model: Z3.model_to_string(context, Z3.solver_get_model(context, solver)) };
    } finally {
      Z3.solver_dec_ref(context, solver);
    }
  }
  return { solve, stop: () => killThreads(em) };
}

/** The rule's terms, read by the compiler's own parser, and the kind and type of each of its names. */
export function readRule(rule) {
  const names = [];
  const pattern = parseTerm(rule.pattern, names);
  const { meanings } = machine(32);
  const variables = [];
  const declare = (term, type) => {
    if (term.args) for (const arg of term.args) declare(arg, meanings[term.op].takes);
    else if (term.kind !== "literal" && (variables[term.slot]?.kind ?? "any") === "any") {
      variables[term.slot] = { name: names[term.slot], kind: term.kind, type };
    }
  };
  declare(pattern);
  const result = parseTerm(rule.result, names);
  const condition = parseTerm(rule.when ?? "1", names);
  if (names.length > variables.length) throw new Error(`the pattern has no ${names.at(-1)}`);
  return { pattern, result, condition, variables, type: operators[pattern.op].type };
}

/** `assumptions` says when the rule applies, and `claim` what must then hold. */
function theorem(rule, width) {
  const { meanings, sorts, literal } = machine(width);
  const { pattern, result, condition, variables } = readRule(rule);

  function translate(whole) {
    const found = { faults: ["false"], mayFault: ["false"], requires: ["true"] };
    const formulaOf = (term) => {
      if (term.kind === "literal") return literal(term.type, term.value);
      if (!term.args) return variables[term.slot].name;
      const meaning = meanings[term.op];
      if (term.args.length !== meaning.value.length) throw new Error(`${term.op} has the wrong number of operands`);
      const args = term.args.map(formulaOf);
      for (const [key, list] of Object.entries(found)) if (meaning[key]) list.push(meaning[key](...args));
      return meaning.value(...args);
    };
    return {
      value: formulaOf(whole),
      faults: `(or ${found.faults.join(" ")})`,
      mayFault: `(or ${found.mayFault.join(" ")})`,
      requires: `(and ${found.requires.join(" ")})`,
    };
  }

  const [before, after, when] = [pattern, result, condition].map(translate);
  const booleans = variables.filter(({ kind }) => kind === "boolean");
  return {
    declarations: variables.map(({ name, type }) => `(declare-const ${name} ${sorts[type]})`).join(" "),
    assumptions: `(and ${before.requires} (not ${when.faults}) (distinct ${when.value} ${literal("int", 0)})
      ${booleans.map(({ name }) => `(bvule ${name} ${literal("int", 1)})`).join(" ")})`,
    // SMT-LIB's `=` tells 0.0 from -0.0, and knows just one NaN.
    claim: `(and ${after.requires} (= ${before.faults} ${after.faults}) (=> ${after.mayFault} ${before.mayFault})
      (or ${before.faults} (= ${before.value} ${after.value})))`,
  };
}

/** Gives the `width` at which the rule is proved, or a `counterexample`. */
export async function prove(z3, rule) {
  for (const width of WIDTHS) {
    const { declarations, assumptions, claim } = theorem(rule, width);
    const given = `${declarations} (assert ${assumptions})`;
    const { answer, model } = await z3.solve(`${given} (assert (not ${claim}))`);
    if (answer === "yes") return { counterexample: model };
    if (answer === "unknown") continue;
    if ((await z3.solve(given)).answer !== "yes") throw new Error(`at ${width} bits the rule never applies`);
    return { width };
  }
  throw new Error("Z3 cannot decide the rule at any width");
}
