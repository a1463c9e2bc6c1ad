import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";

let gc;

/** Forces a full garbage collection. */
export function collect() {
  if (gc === undefined) {
    setFlagsFromString("--expose-gc");
    gc = runInNewContext("gc");
  }
  gc();
}
