import { serve } from "./serve.ts";
import { prepareTask } from "./task.ts";

await serve(prepareTask, true);
