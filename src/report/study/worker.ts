import { serve } from "../../engine/threads/serve.js";
import { reportTasks } from "./tasks.js";

export default serve(reportTasks);
