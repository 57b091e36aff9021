/** The worker that lays out graphs. */

import { dotToSvg } from "../../views/svg.js";
import { serve } from "./serve.js";

serve(dotToSvg);
