#!/bin/sh
# Installs civicc outside the checkout, from npm's tarball and from the committed git URL, and uses it as a user
# would: the command, a picture, a report, the language server, and the library from TypeScript.
# It needs the npm registry.
set -eu
repository=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
(cd "$repository" && npm pack --silent --pack-destination "$work" >/dev/null)

for package in "$work"/civicc-*.tgz "git+file://$repository"; do
  cd "$(mktemp -d "$work/user-XXXXXX")"
  echo '{ "type": "module" }' >package.json
  npm install --silent --no-audit --no-fund --prefer-offline "$package"
  civicc=node_modules/.bin/civicc

  printf '#include "civic.h"\nexport int main() { printInt(6 * 7); return 0; }\n' >answer.cvc
  $civicc answer.cvc -o answer.s --report=answer.html
  test "$($civicc answer.s --run)" = 42
  test -s answer.html
  $civicc answer.cvc --dump-phase=ssa --format=svg | grep -q '</svg>'

  # The server ends with its input, so that stays open until the answer is there.
  request='{"jsonrpc":"2.0","id":1,"method":"initialize","params":{"capabilities":{}}}'
  {
    printf 'Content-Length: %d\r\n\r\n%s' "${#request}" "$request"
    for _ in $(seq 300); do grep -qs hoverProvider answers && break || sleep 0.1; done
  } | $civicc --lsp >answers || true
  grep -q hoverProvider answers
  test -s node_modules/civicc/dist/civic.h

  cat >user.ts <<'END'
import { compile, type Diagnostic, formatDiagnostic, run } from "civicc";

const faults: Diagnostic[] = compile("int").diagnostics;
const status: number | undefined = run("export int main() { return 6 * 7; }", { optimize: 1 }).exitStatus;
// @ts-expect-error: the types are real ones
export const wrong = () => compile("", { target: "arm" });
console.log(status, formatDiagnostic(faults[0]).split(":")[0]);
END
  "$repository/node_modules/.bin/tsc" --strict --module nodenext --target es2022 user.ts
  test "$(node user.js)" = "42 input.cvc"
  echo "installed and used: $package"
done
