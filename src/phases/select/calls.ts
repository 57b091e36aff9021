/** Calls, parameters, returns, and the code that reports a failed check. */

import { WATCH, watchComment } from "../../ast/sites.js";
import { type Address, type MachineBlock, symbol } from "../../mips/code.js";
import { type ArgumentPlace, privatePlaces, resultRegister, standardPlaces } from "../../mips/convention.js";
import { copyInstruction } from "../../mips/edit.js";
import { callerSaved, isFloat, RA, type Register, SP, ZERO } from "../../mips/registers.js";
import { describePosition } from "../../source/file.js";
import { runtimeSymbol } from "../../source/linkage.js";
import type { Call, Check, SsaFunction, Value } from "../../ssa/ir.js";
import type { Output } from "./output.js";
import { labelOf } from "./owned.js";

function placesFor({ module: { pins } }: Output, callee: Call["callee"], values: readonly Value[]): ArgumentPlace[] {
  const floats = values.map(({ type }) => type === "float");
  const isPrivate = callee.kind === "function" && !callee.signature.isPublic;
  return isPrivate ? privatePlaces(floats, pins.get(callee) ?? []) : standardPlaces(floats);
}

function stackWord(kind: "incoming" | "outgoing", offset: number): Address {
  return { kind: "address", base: SP, offset, slot: { kind, name: kind, bytes: offset + 4 } };
}

export function receiveParameters(out: Output, fn: SsaFunction, isUsed: (value: Value) => boolean): void {
  for (const [index, place] of placesFor(out, fn, fn.parameters).entries()) {
    const parameter = fn.parameters[index];
    const pin = out.module.pins.get(fn)?.[index];
    if (pin) out.pin(parameter, pin);
    if (pin || !isUsed(parameter)) continue;
    out.span = parameter.span;
    if ("register" in place) out.add(copyInstruction(out.register(parameter), place.register, out.span));
    else
      out.emit(
        parameter.type === "float" ? "l.s" : "lw",
        out.register(parameter),
        stackWord("incoming", place.stackOffset),
      );
  }
}

/** Gives the registers that now hold arguments. */
function passArguments(out: Output, args: readonly Value[], places: readonly ArgumentPlace[]): Register[] {
  for (const [index, place] of places.entries()) {
    if ("register" in place) continue;
    out.emit(
      args[index].type === "float" ? "s.s" : "sw",
      out.register(args[index]),
      stackWord("outgoing", place.stackOffset),
    );
  }
  return places.flatMap((place, index) => {
    if (!("register" in place)) return [];
    out.moveInto(place.register, args[index]);
    return place.register;
  });
}

export function selectCall(out: Output, call: Call, isResultUsed: boolean): void {
  const { callee } = call;
  if (callee.kind === "runtime" && callee.symbol === runtimeSymbol(WATCH)) {
    selectWatch(out, call, isResultUsed);
    return;
  }
  const args = callee.kind === "pointer" ? call.args.slice(1) : call.args;
  const extraUses = passArguments(out, args, placesFor(out, callee, args));
  const label = symbol(labelOf(callee, out.module.target));
  const selected =
    callee.kind === "pointer" ? out.emit("jalr", RA, out.register(call.args[0])) : out.emit("jal", label);
  selected.extraUses = extraUses;
  selected.extraDefs = (callee.kind === "function" && out.module.functions.get(callee)?.overwrites) || callerSaved;
  out.constants.passCall();
  if (isResultUsed) out.add(copyInstruction(out.register(call), resultRegister(call.type === "float"), out.span));
}

/** It writes to `$0`, so all that it does is to have the value in a register, where the debugger can see it. */
function selectWatch(out: Output, call: Call, isResultUsed: boolean): void {
  const [site, ...values] = call.args;
  const value = values.at(-1);
  const register = value ? out.register(value) : ZERO;
  const watch = isFloat(register) ? out.emit("mfc1", ZERO, register) : out.emit("or", ZERO, register, ZERO);
  watch.comment = watchComment(site.op === "const" ? site.constant : undefined);
  if (isResultUsed) out.add(copyInstruction(out.register(call), register, out.span));
}

export function selectReturn(out: Output, result: Value | undefined): void {
  const extraUses = result ? [resultRegister(result.type === "float")] : [];
  if (result) out.moveInto(extraUses[0], result);
  out.emit("jr", RA).extraUses = extraUses;
}

/** The block that a failed check goes to. The fault routine never comes back, so a leaf function stays a leaf. */
export function failureBlock(out: Output, { args: [, ...details], message, span }: Check): MachineBlock {
  const resume = out.block;
  const failure = out.newBlock(0);
  out.coldBlocks.push(failure);
  out.block = failure;
  const position = span ? `${describePosition(span).replaceAll("%", "%%")}: ` : "";
  const detailRegisters = passArguments(out, details, [{ register: 5 }, { register: 6 }].slice(0, details.length));
  out.emit("la", 4, { kind: "address", symbol: out.module.data.string(`${position}error: ${message}`), offset: 0 });
  out.emit("j", symbol(runtimeSymbol("fault"))).extraUses = [4, ...detailRegisters];
  out.block = resume;
  return failure;
}
