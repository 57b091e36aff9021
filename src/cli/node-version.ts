/** Stops a Node that is too old with a plain message, before anything else can fail in it. */

const oldestMajor = 20;

if (Number.parseInt(process.versions.node, 10) < oldestMajor) {
  console.error(`civicc: error: civicc needs Node ${oldestMajor} or later, and this is Node ${process.versions.node}`);
  // The status of a wrong call. `errors.ts` names it, but imports what an old Node lacks.
  process.exit(2);
}
