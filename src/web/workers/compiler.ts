/** The worker that holds the compiler and the simulator. The page starts one for each job, and tells it which. */

import { countChanges, drawPhase, listPhase, tracePhases } from "./jobs.js";
import { type Service, serve } from "./serve.js";
import { stepProgram } from "./stepping.js";

const jobs = { tracePhases, countChanges, listPhase, drawPhase, stepProgram };

serve((jobs as Record<string, Service<never, unknown, unknown>>)[self.name]);
