/** The library as it would be after a student has edited the grammar or its actions. No file is written. */

import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";

const root = join(import.meta.dirname, "../..");
const unchanged = (text) => text;

export const grammarText = readFileSync(join(root, "grammar/civic.ohm"), "utf8");

/** `grammar` and `actions` each take the text of their file, and give the new text. */
export async function editedCompiler({ grammar = unchanged, actions = unchanged }) {
  const edits = {
    name: "edits",
    setup({ onLoad }) {
      onLoad({ filter: /civic\.ohm-bundle\.js$/ }, () => ({
        contents: `import { grammar } from "ohm-js"; export default grammar(${JSON.stringify(grammar(grammarText))});`,
      }));
      onLoad({ filter: /parse[\\/]build\.ts$/ }, ({ path }) => ({
        contents: actions(readFileSync(path, "utf8")),
        loader: "ts",
      }));
    },
  };
  const { outputFiles } = await build({
    entryPoints: [join(root, "src/index.ts")],
    bundle: true,
    format: "cjs",
    platform: "node",
    external: ["ohm-js", "@viz-js/viz"],
    write: false,
    plugins: [edits],
  });
  const loaded = { exports: {} };
  new Function("module", "require", outputFiles[0].text)(loaded, createRequire(import.meta.url));
  return loaded.exports;
}
