/** A state as the fragment of an address: its JSON, compressed as by zlib, in base64url. */

import type { SourceText } from "../page.js";
import type { State } from "../state.js";
import { mostFiles, readState, Unreadable, writeJson } from "./format.js";

const prefix = "#program=";

/** Firefox takes addresses of about a million characters. */
const mostCharacters = 1_000_000;
const mostJsonBytes = 4 * 2 ** 20;
/** A slice unpacks to at most a thousand times its size, so the limit is seen long before memory runs out. */
const sliceBytes = 1024;

/** Of passes, and of breakpoints. */
const mostChoices = 1000;

function hasTooMany({ project, options, view }: State): boolean {
  const choices = Math.max(options.passes?.length ?? 0, view.breakpoints.length);
  return project.modules.length + project.includes.length > mostFiles || choices > mostChoices;
}

/** Gives nothing if the program is too large for a link. */
export async function fragmentOf(state: State): Promise<string | undefined> {
  const json = new Blob([writeJson({ state: withoutPaths(state) })]);
  if (json.size > mostJsonBytes || hasTooMany(state)) return undefined;
  const packed = await new Response(json.stream().pipeThrough(new CompressionStream("deflate"))).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  const fragment = prefix + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return fragment.length > mostCharacters ? undefined : fragment;
}

/** An identity says where a file is on the sharer's disk. All that matters is which are equal. */
function withoutPaths(state: State): State {
  const { modules, includes } = state.project;
  const identities = [...modules, ...includes].map(({ identity }) => identity);
  const numbered = (file: SourceText): SourceText => ({
    ...file,
    identity: file.identity && `${identities.indexOf(file.identity)}`,
  });
  return { ...state, project: { ...state.project, modules: modules.map(numbered), includes: includes.map(numbered) } };
}

export async function stateIn(fragment: string): Promise<State> {
  if (fragment.length > mostCharacters) throw new Unreadable("oversized");
  if (!fragment.startsWith(prefix)) throw new Unreadable("damaged");
  try {
    const binary = atob(fragment.slice(prefix.length).replaceAll("-", "+").replaceAll("_", "/"));
    const state = readState(await unpack(Uint8Array.from(binary, (character) => character.charCodeAt(0))));
    if (hasTooMany(state)) throw new Unreadable("oversized");
    return state;
  } catch (error) {
    throw error instanceof Unreadable ? error : new Unreadable("damaged");
  }
}

async function unpack(packed: Uint8Array): Promise<string> {
  let at = 0;
  const slices = new ReadableStream<BufferSource>({
    pull(stream) {
      if (at >= packed.length) stream.close();
      else stream.enqueue(packed.slice(at, at + sliceBytes));
      at += sliceBytes;
    },
  });
  const reader = slices.pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  let size = 0;
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    parts.push(part.value);
    size += part.value.length;
    if (size > mostJsonBytes) {
      await reader.cancel();
      throw new Unreadable("oversized");
    }
  }
  return new Blob(parts).text();
}
