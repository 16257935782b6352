import { defineConfig } from "vite";
import { offline } from "./scripts/offline-plugin.mjs";
import { withoutWholeEngine } from "./scripts/split-engine.mjs";

export default defineConfig({
  root: "www",
  // Relative addresses, so that the site works from any sub-path.
  base: "./",
  plugins: [offline()],
  worker: { format: "es", plugins: () => [withoutWholeEngine()] },
  build: {
    outDir: "../dist/site",
    emptyOutDir: true,
    target: "es2022",
    // The Content-Security-Policy allows no data: fonts.
    assetsInlineLimit: 0,
    rollupOptions: {
      output: {
        // The service worker leaves this folder until it is asked for.
        assetFileNames: ({ originalFileNames }) =>
          `assets/${originalFileNames[0]?.includes("examples/speech/") ? "on-demand/" : ""}[name]-[hash][extname]`,
      },
    },
    // Graphviz is one large chunk, and runs in a worker of its own.
    chunkSizeWarningLimit: 2000,
  },
});
