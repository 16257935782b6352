import { buildAll } from "./build-steps.mjs";

await buildAll();
await import("../bin/tropiscope.mjs");
