/** Calls, parameters, returns, and the code that reports a failed check. */

import { type Address, type MachineBlock, symbol } from "../../mips/code.js";
import { type ArgumentPlace, privatePlaces, resultRegister, standardPlaces } from "../../mips/convention.js";
import { copyInstruction } from "../../mips/edit.js";
import { callerSaved, RA, type Register, SP } from "../../mips/registers.js";
import { describePosition } from "../../source/file.js";
import { runtimeSymbol } from "../../source/linkage.js";
import type { Call, Check, SsaFunction, Value } from "../../ssa/ir.js";
import type { Output } from "./output.js";
import { labelOf } from "./owned.js";

function placesFor({ module: { pins } }: Output, callee: Call["callee"], values: readonly Value[]): ArgumentPlace[] {
  const isFloat = values.map(({ type }) => type === "float");
  const isPrivate = callee.kind === "function" && !callee.signature.isPublic;
  return isPrivate ? privatePlaces(isFloat, pins.get(callee) ?? []) : standardPlaces(isFloat);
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
