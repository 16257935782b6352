import { buildAll } from "./build-steps.mjs";

buildAll();
