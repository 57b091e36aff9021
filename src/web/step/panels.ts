/** A paused program: its active calls, its variables, and its registers or stack. What the last move changed is marked. */

import type { CallState, VariableState } from "../../simulator/debug/state.js";
import { withCommas } from "../../source/limits.js";
import { type Content, div, element, span } from "../dom.js";
import { lineChip } from "../listing.js";
import type { Moment } from "./runner.js";

/** `moduleIndex` is the file in the editor. */
export function panels({ kind, now, before }: Moment, moduleIndex: number): Content {
  // The outermost calls are the same as before the move.
  const earlier = (call: CallState, index: number): CallState | undefined => {
    const found = before?.calls.at(index - now.calls.length);
    return found?.call === call.call ? found : undefined;
  };
  const calls = now.calls.map((call, index) => [
    call.omittedBefore > 0 && div("passed", `${withCommas(call.omittedBefore)} more calls`),
    element(
      "section",
      { className: "card call" },
      element(
        "h3",
        { attributes: { "data-line": call.module === moduleIndex ? call.sourceLine : undefined } },
        lineChip(call.sourceLine),
        element("code", {}, call.call),
      ),
      variables(call.variables, earlier(call, index)?.variables),
    ),
  ]);
  const old = new Map(before?.cells.map(({ name, value }) => [name, value]));
  // Most programs touch few of the 32 float registers.
  const cells = now.cells
    .filter(({ name, value }) => !/^\$f\d/.test(name) || Number(value) !== 0)
    .map(({ name, value }) => div("cell", span("caption", name), shown(value, before && (old.get(name) ?? ""))));
  return [
    now.fault && div("problem error", div("message", now.fault.message)),
    now.calls.length === 0 && now.exitStatus !== undefined && div("passed", "The program has ended. You can go back."),
    calls,
    now.globals.length > 0 && card("Globals", "globals", variables(now.globals, before?.globals)),
    card(kind === "vm" ? "Stack, from the top" : "Registers", kind, div("cells", cells)),
  ];
}

export function card(title: string, className: string, content: Content): HTMLElement {
  return element("section", { className: `card ${className}` }, element("h3", {}, title), content);
}

function shown(value: string, old: string | undefined): HTMLElement {
  return span(old === undefined || old === value ? "value" : "value changed", value);
}

function variables(all: readonly VariableState[], before: readonly VariableState[] | undefined): Content {
  return all.map((variable) => {
    const { name, type, value, elements } = variable;
    const old = before?.find((other) => other.name === name);
    return div(
      "variable",
      span("caption", type),
      ` ${name} = `,
      elements ? array(variable, old) : shown(value, old?.value),
    );
  });
}

/** A box for each element, in a row for each run of the last index. */
function array({ shape = [], elements = [] }: VariableState, old: VariableState | undefined): Content {
  const rowLength = shape.at(-1) || 1;
  const missing = shape.reduce((product, size) => product * size, 1) - elements.length;
  const indexesOf = (at: number): number[] =>
    shape.map((size, dimension) => Math.floor(at / shape.slice(dimension + 1).reduce((a, b) => a * b, 1)) % size);
  const box = (at: number): HTMLElement =>
    Object.assign(shown(elements[at], old?.elements?.[at]), { title: `[${indexesOf(at).join(", ")}]` });
  const style = `--longest: ${Math.max(...elements.map(({ length }) => length))}ch`;
  const rows = Array.from({ length: Math.ceil(elements.length / rowLength) }, (_, row) =>
    element(
      "div",
      { className: "elements", attributes: { style } },
      elements.slice(row * rowLength, (row + 1) * rowLength).map((_, column) => box(row * rowLength + column)),
    ),
  );
  return [rows, missing > 0 && span("caption", `and ${withCommas(missing)} more`)];
}
