#!/usr/bin/env node
/**
 * Starts the bundled command. For a small file, Node would spend longer compiling civicc's JavaScript than civicc
 * spends on the file, so V8's bytecode is kept between runs. A cache that is missing, stale, damaged or unwritable
 * costs only that time.
 */

import "./node-version.js";
import fs from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";

type Command = typeof import("./main.js");

const bundle = join(__dirname, "command.cjs");
const { size, mtimeMs, uid: installer } = fs.statSync(bundle);
const stamp = Buffer.from(`${bundle} ${size} ${mtimeMs} ${process.execArgv} ${process.env.NODE_OPTIONS}`.padEnd(1024));

/** Beside the bundle, or, where the user may not write there, in the user's own folder for caches. */
function cachePaths(): string[] {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const userCaches = XDG_CACHE_HOME || LOCALAPPDATA || (HOME && join(HOME, ".cache"));
  const folders = [join(__dirname, "cache"), ...(userCaches ? [join(userCaches, "civicc")] : [])];
  return folders.map((folder) => join(folder, `${process.version}-${process.arch}.bytecode`));
}

/** V8 would crash on damaged bytecode. The file holds it twice, as comparing is quicker than loading a checksum. */
function readCache(): Buffer | undefined {
  for (const path of cachePaths()) {
    try {
      // Under `sudo`, the home folder may still be that of someone who must not choose what runs.
      if (![installer, process.getuid?.() ?? installer].includes(fs.statSync(path).uid)) continue;
      const content = fs.readFileSync(path);
      const middle = (stamp.length + content.length) / 2;
      const bytecode = content.subarray(stamp.length, middle);
      if (stamp.equals(content.subarray(0, stamp.length)) && bytecode.equals(content.subarray(middle))) return bytecode;
    } catch {
      // Try the next place.
    }
  }
  return undefined;
}

function writeCache(command: Command): void {
  for (const path of cachePaths()) {
    try {
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.accessSync(dirname(path), fs.constants.W_OK);
      // V8 has bytecode only for the functions that have run.
      command.warmUp();
      const bytecode = script.createCachedData();
      command.replaceFile(path, Buffer.concat([stamp, bytecode, bytecode]));
      return;
    } catch {
      // Try the next place.
    }
  }
}

/** A compile runs much code, each part briefly, and Node 20 spends too long optimising it. Later versions lack these flags. */
function tuneNode20(flags: string): void {
  if (process.versions.v8.startsWith("11.3.")) require("node:v8").setFlagsFromString(flags);
}

function isLargeSource(word: string): boolean {
  return word.endsWith(".cvc") && fs.existsSync(word) && fs.statSync(word).size > 20_000;
}

tuneNode20("--interrupt-budget=600000");
const cachedData = readCache();
const code = `(function (module, require, __filename, __dirname) {${fs.readFileSync(bundle, "latin1")}\n})`;
const script = new Script(code, { filename: bundle, cachedData });
const loaded = { exports: {} as Command };
script.runInThisContext()(loaded, require, bundle, __dirname);

const words = process.argv.slice(2);
const isLarge = words.some(isLargeSource);
// This halves the time that V8 spends optimising. The code is no slower, except for the simulator's.
if (isLarge) tuneNode20("--interrupt-budget=250000 --no-turbo-inlining --no-turbo-loop-peeling");
loaded.exports.main(words).then((status) => {
  process.exitCode = status;
  // V8 would refuse bytecode that was saved under other flags.
  if ((!cachedData || script.cachedDataRejected) && !isLarge) writeCache(loaded.exports);
});
