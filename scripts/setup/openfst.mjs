import { existsSync } from "node:fs";
import { join } from "node:path";
import { hasApt, libraryFolders, unpack, withMissingDependencies } from "./debian.mjs";
import { cache, fail, prepend, say, which } from "./shell.mjs";

/** The environment in which the tests find OpenFst's tools. @returns {import("./shell.mjs").Env} */
export function ensureOpenFst() {
  if (which("fstcompile")) return {};
  const home = join(cache, "openfst");
  const programs = join(home, "usr", "bin");
  if (!existsSync(programs)) {
    say("Fetching OpenFst's tools, which the tests compare with");
    const packages = hasApt() ? withMissingDependencies(["libfst-tools"]) : undefined;
    if (!packages || !unpack(packages, home)) {
      if (process.env.CI) fail("OpenFst's tools are not on PATH and could not be fetched.");
      say("OpenFst's tools are not on PATH: the comparison with them will be skipped");
      return {};
    }
  }
  return {
    PATH: prepend("PATH", programs),
    LD_LIBRARY_PATH: prepend("LD_LIBRARY_PATH", ...libraryFolders(home)),
  };
}
