import { qemu, xgcc } from "./support/machines.js";
import { samplesIn } from "./support/samples.js";
import { describeOn, testSamples } from "./support/suites.js";

const samples = samplesIn("test/interop");

for (const machine of [qemu, xgcc]) describeOn(machine, [0, 2], (run) => testSamples(samples, run));
