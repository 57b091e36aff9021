/** Runs the code that a typical compile needs, so that the launcher can save its bytecode. */

import { compileFile } from "../compile.js";

const typicalProgram = `#include "civic.h"
#define SIZE 8
float[SIZE, SIZE] grid = 0.5;
int[3] weights = [1, 2, 3];
int calls;

int gcd(int a, int b) {
    calls = calls + 1;
    if (b == 0) return a;
    return gcd(b, a % b);
}

export float mean(float[n, m] cells) {
    float sum = 0.0;
    void add(float value) { if (value > 0.0 && !(value > 9.0)) sum = sum + value; else sum = -sum; }
    for (int i = 0, n) for (int j = m - 1, -1, -1) add(cells[i, j] * (float) weights[j % 3]);
    return sum / (float) (n * m);
}

export int dot(int[n] a, int[m] b, bool isScaled) {
    int sum = 0;
    int count = 0;
    for (int i = 0, n) sum = sum * 3 + a[i] * b[i];
    for (int i = 0, m) { if (i > 0 && isScaled) b[i] = b[i - 1] / 7 % n; }
    for (int i = 0, 3) { if (a[i] < 0) count = count + 1; }
    while (m > 0) { count = count + m; m = m - 1; }
    return sum + count;
}

export int main() {
    int n = scanInt();
    int[n] seen = 0;
    for (int i = 0, n) seen[i] = seen[i] * 5 + i;
    do { n = n / 2; seen[n] = gcd(n, 12); } while (n > 0 || calls < 2);
    while (n < 4) { printInt(seen[n]); n = n + 1; }
    printFloat(mean(grid));
    return 0;
}
`;

export function warmUp(): void {
  compileFile("typical.cvc", typicalProgram, {});
}
