// The command's worker. A report's output is written out here, since only text is cheap to send.
import { serve } from "../../batch/serve.ts";
import type { Request } from "../call/request.ts";
import { chunked } from "../output/output.ts";
import { prepareReports, type Report } from "./report.ts";

export function work(): Promise<void> {
  return serve<Request, Report>(async (request) => {
    const handler = await prepareReports(request);
    return async (bytes, file) => {
      const report = await handler(bytes, file);
      const { output } = report;
      return Array.isArray(output) && output.length <= 1 ? report : { ...report, output: [...chunked(output)] };
    };
  }, false);
}
