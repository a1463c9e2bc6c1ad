// The command's worker. A report's output is written out here, since only text is cheap to send.
import { serve } from "../batch/serve.ts";
import { chunked } from "./output.ts";
import { prepareReports, type Report } from "./report.ts";
import type { Request } from "./request.ts";

void serve<Request, Report>(async (request) => {
  const handler = await prepareReports(request);
  return async (bytes, file) => {
    const report = await handler(bytes, file);
    return { ...report, output: [...chunked(report.output)] };
  };
}, false);
