import { serve } from "../../lsp/server.ts";
import type { Call } from "../call/call.ts";
import { projectOptions } from "../call/project-flags.ts";
import { readSettings } from "../call/request.ts";
import type { ExitStatus } from "../exit-status.ts";
import { keepHeapSmall } from "../run/engine.ts";

/** The protocol's `exit` ends the process. */
export function lspCommand(call: Call): Promise<ExitStatus> {
  keepHeapSmall();
  serve({ ...projectOptions(readSettings(call)), root: call.flags.root });
  return new Promise(() => {});
}
