import { buildAll } from "./build-steps.mjs";

buildAll();
await import("../bin/tropiscope.mjs");
