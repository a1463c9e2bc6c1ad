// Runs tsdown on tsdown.config.ts. Its command would warn on every build that Node 20 is old.
import { build } from "tsdown";

await build({ logLevel: "warn" });
