#!/usr/bin/env node
/** Starts the bundled command. */

import { createRequire } from "node:module";

const { main }: typeof import("./main.js") = createRequire(import.meta.url)("./command.cjs");
process.exitCode = await main(process.argv.slice(2));
