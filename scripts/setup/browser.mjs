import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { installAsRoot } from "./debian.mjs";
import { cache, fail, isRoot, output, say, which } from "./shell.mjs";

/** @typedef {{ CHROMIUM: string, CHROMEDRIVER: string }} Browser */

/** They keep Chromium off the network. It will not start as root inside its sandbox. */
export const browserFlags = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  ...(isRoot ? ["--no-sandbox"] : []),
];

/** Chromium and its driver: from the environment, PATH, Debian or a download. @returns {Browser} */
export function ensureBrowser() {
  return installedBrowser() ?? debianBrowser() ?? downloadedBrowser();
}

function installedBrowser() {
  const CHROMIUM = process.env.CHROMIUM ?? which("chromium", "chromium-browser", "google-chrome");
  const CHROMEDRIVER = process.env.CHROMEDRIVER ?? which("chromedriver");
  return CHROMIUM && CHROMEDRIVER ? { CHROMIUM, CHROMEDRIVER } : undefined;
}

function debianBrowser() {
  installAsRoot("Chromium for the tests", ["chromium", "chromium-driver", "fonts-dejavu-core"]);
  return installedBrowser();
}

/** @returns {Browser} */
function downloadedBrowser() {
  const record = join(cache, "browser.json");
  if (existsSync(record)) return JSON.parse(readFileSync(record, "utf8"));
  say("Downloading Chrome for Testing and its driver");
  const browser = { CHROMIUM: download("chrome"), CHROMEDRIVER: download("chromedriver") };
  writeFileSync(record, JSON.stringify(browser));
  return browser;
}

/** @param {string} program */
function download(program) {
  const install = ["install", `${program}@stable`, "--path", cache, "--format", "{{path}}"];
  return (
    output("npx", ["--yes", "@puppeteer/browsers@2", ...install]) ??
    fail(`Could not download ${program}. Set CHROMIUM and CHROMEDRIVER to installed programs.`)
  );
}

/** Its path, if it is there or can be installed. Without it, one test says that it is skipped. */
export function ensureFirefox() {
  const find = () => process.env.FIREFOX ?? which("firefox", "firefox-esr");
  if (!find()) installAsRoot("Firefox for the tests", ["firefox-esr"]);
  return find();
}
