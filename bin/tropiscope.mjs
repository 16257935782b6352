#!/usr/bin/env node
// Serves the built page on loopback. PORT picks the port.
import { fileURLToPath } from "node:url";
import { serve } from "./serve.mjs";

const USUAL_PORT = 5173;
const site = fileURLToPath(new URL("../dist/site", import.meta.url));
const asked = process.env.PORT;

try {
  const { url } = await (asked
    ? serve(site, Number(asked))
    : serve(site, USUAL_PORT).catch(() => serve(site, 0)));
  console.log(`Tropiscope is at ${url}`);
} catch (error) {
  console.error(`Cannot serve on port ${asked}: ${error instanceof Error ? error.message : error}`);
  process.exitCode = 1;
}
