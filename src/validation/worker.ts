import { serve } from "../engine/serve.js";
import { validationTasks } from "./tasks.js";

export default serve(validationTasks);
