// Runs tsdown on tsdown.config.ts. Its command would warn on every build that Node 20 is old.
// Usage: [types] [library] [command]; with none named, all are built.
import { build } from "tsdown";

const parts = process.argv.slice(2);
await build({ logLevel: "warn", filter: parts.length > 0 ? parts : undefined });
