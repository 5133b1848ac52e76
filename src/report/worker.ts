import { serve } from "../engine/serve.js";
import { reportTasks } from "./tasks.js";

export default serve(reportTasks);
