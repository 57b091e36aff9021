// Stops the build with a plain message if Node is older than `engines` allows. It must itself run on an old Node.

const wanted = require("../package.json").engines.node;
const [major, minor] = process.versions.node.split(".").map(Number);

/** `range` is `^20.19.0` or `>=22.12.0`. */
function allows(range) {
  const [leastMajor, leastMinor] = range.match(/\d+/g).map(Number);
  return major === leastMajor ? minor >= leastMinor : major > leastMajor && range.includes(">=");
}

if (!wanted.split("||").some(allows)) {
  console.error(`error: building civicc needs Node ${wanted}, and this is Node ${process.versions.node}`);
  console.error("Install a current Node from https://nodejs.org, and run `npm ci` again.");
  process.exit(1);
}
