// Starts a worker of the command, which has the same use for the saved bytecode.
const { load } = require("./ambic.cjs") as typeof import("./launch.ts");

void (load("./worker.cjs") as typeof import("./run/worker.ts")).work();
