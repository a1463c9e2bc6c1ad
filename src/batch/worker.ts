import { serve } from "./serve.ts";
import { prepareTask } from "./task.ts";

export default serve(prepareTask);
