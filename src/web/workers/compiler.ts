/** The worker that holds the compiler and the simulator. The page starts one for each job, and tells it which. */

import { countChanges, drawPhase, runProject, tracePhases } from "./jobs.js";
import { type Service, serve } from "./serve.js";

const jobs = { tracePhases, countChanges, drawPhase, runProject };

serve((jobs as Record<string, Service<never, unknown, unknown>>)[self.name]);
