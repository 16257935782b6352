import { installAsRoot } from "./debian.mjs";
import { output, which } from "./shell.mjs";

/** The programs that must accept the DOT and TikZ exports. Tests that lack one say that they skip. */
export function ensureTypesetters() {
  if (!which("dot")) installAsRoot("Graphviz for the tests", ["graphviz"]);
  if (!output("kpsewhich", ["tikz.sty"])) {
    installAsRoot("LaTeX with TikZ for the tests", ["texlive-latex-base", "texlive-pictures"]);
  }
}
