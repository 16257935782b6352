import { defineConfig } from "@playwright/test";
import { browserFlags, ensureBrowser } from "./scripts/setup/browser.mjs";

export default defineConfig({
  testDir: "tests/e2e",
  reporter: "list",
  workers: 2,
  // A test that passes only the second time is listed as flaky, and does not fail the whole run.
  retries: process.env.CI ? 1 : 0,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  use: {
    // Its precaching would only slow the tests that are not about it.
    serviceWorkers: "block",
    viewport: { width: 1440, height: 900 },
    launchOptions: { executablePath: ensureBrowser().CHROMIUM, args: browserFlags },
  },
});
