import { createTasks } from "../job.js";
import { serve } from "./serve.js";

export default serve(createTasks);
