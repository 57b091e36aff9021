/** Graphviz, compiled to WebAssembly. It is large, so import this file only when a picture is wanted. */

import { instance } from "@viz-js/viz";

export async function dotToSvg(dot: string): Promise<string> {
  return (await instance()).renderString(dot, { format: "svg" });
}
