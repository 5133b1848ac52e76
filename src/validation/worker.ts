import { serve } from "../engine/threads/serve.js";
import { validationTasks } from "./tasks.js";

export default serve(validationTasks);
