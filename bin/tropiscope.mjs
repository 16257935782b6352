#!/usr/bin/env node
// The entry point of the command line. It runs `decode` or `tune`, or else serves the page.
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { HELP, parseNumber, readArguments } from "./arguments.mjs";
import { listFiles } from "./files.mjs";
import { serve } from "./serve.mjs";
import { printable, warn } from "./terminal.mjs";

const DEFAULT_PORT = 5173;

/**
 * Serves the page with these files open. If no port is given and the default is taken, it uses any
 * free port.
 * @param {string[]} paths
 * @param {string | undefined} port
 */
async function servePage(paths, port) {
  const site = fileURLToPath(new URL("../dist/site", import.meta.url));
  const { files, warnings } = listFiles(paths);
  // An empty $PORT counts as no port.
  const requestedPort = parseNumber("The port", port || undefined);
  const serving =
    requestedPort === undefined
      ? serve(site, DEFAULT_PORT, files).catch(() => serve(site, 0, files))
      : serve(site, requestedPort, files);
  const { url } = await serving.catch((error) => {
    throw new Error(`Cannot serve on port ${port}: ${error.message}`);
  });
  warnings.forEach(warn);
  console.log(`Tropiscope is at ${url}`);
}

async function main() {
  const { command, paths, flags } = readArguments(process.argv.slice(2));
  if (flags.help) return console.log(HELP);
  if (flags.version) {
    const manifest = readFileSync(new URL("../package.json", import.meta.url), "utf8");
    return console.log(JSON.parse(manifest).version);
  }
  // These commands are imported on demand, because serving the page does not need the package.
  if (command === "decode") return (await import("./decode.mjs")).decode(paths, flags);
  if (command === "tune") return (await import("./tune.mjs")).tune(paths, flags);
  return servePage(paths, flags.port ?? process.env.PORT);
}

/**
 * Returns an error's message, with advice for the errors that have a known remedy.
 * @param {Error & { code?: string }} error
 */
function describeError({ code, message }) {
  if (code === "ambiguous") return `${message}\nUse --role FILE=ROLE, or leave a file out.`;
  if (code === "ERR_PARSE_ARGS_UNKNOWN_OPTION")
    return `${message.split(". ")[0]}. See tropiscope --help.`;
  return message;
}

await main().catch((error) => {
  console.error(printable(describeError(error)));
  process.exitCode = 1;
});
