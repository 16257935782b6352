import { useSignal } from "@preact/signals";
import type { ExportKind } from "../../engine-worker/exports";
import { runTask } from "../engine/client";
import { type Exportable, exportables } from "../panels/exportables";
import { saveWorkspace } from "../storage/document";
import { download } from "../widgets/download";
import { messageOf } from "../widgets/notices";
import { snapshot, workspace } from "../workspace/store";

const PNG_SCALE = 3;

const FILES: Record<ExportKind, [label: string, name: string]> = {
  text: ["AT&T text", "machine.txt"],
  inputSymbols: ["Input symbols", "isyms.txt"],
  outputSymbols: ["Output symbols", "osyms.txt"],
  binary: ["OpenFst binary", "machine.fst"],
  dot: ["DOT", "machine.dot"],
  tikz: ["TikZ", "machine.tex"],
  latex: ["A, λ and ρ as LaTeX", "matrices.tex"],
  stepLatex: ["The matrices on show as LaTeX", "step.tex"],
  metrics: ["Frame metrics as CSV", "metrics.csv"],
};

async function toPng(figure: Exportable): Promise<Blob> {
  const canvas = document.createElement("canvas");
  const scale = Math.min(PNG_SCALE, 8000 / Math.max(figure.size.width, figure.size.height));
  [canvas.width, canvas.height] = [figure.size.width * scale, figure.size.height * scale];
  if (figure.draw) {
    figure.draw(canvas);
  } else {
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(figure.svg())}`;
    await image.decode();
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  }
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("The picture is too large.")),
    ),
  );
}

export function ExportDialog() {
  const error = useSignal("");
  const figures = exportables();
  const offer = (
    label: string,
    name: string,
    make: () => Promise<string | Uint8Array | Blob> | string,
    fullLabel?: string,
  ) => {
    const save = async () => {
      try {
        error.value = "";
        download(name, await make());
      } catch (failure) {
        error.value = messageOf(failure);
      }
    };
    return (
      <button key={name} type="button" aria-label={fullLabel} onClick={save}>
        {label}
      </button>
    );
  };
  const places = figures.findLast((figure) => figure.places)?.places ?? [];
  const files = (...kinds: ExportKind[]) =>
    kinds.map((kind) => offer(...FILES[kind], () => runTask("writeExport", { kind, places })));
  return (
    <>
      <h3>The {workspace.push || workspace.removeEpsilons ? "transformed" : "original"} machine</h3>
      <div class="row">
        {files("text", "inputSymbols", "outputSymbols", "binary", "dot", "tikz")}
      </div>
      <h3>Numbers</h3>
      <div class="row">
        {files("metrics", "latex")}
        {document.querySelector(".matrices") && files("stepLatex")}
      </div>
      <h3>Figures in this view</h3>
      {figures.map((figure, index) => {
        const title = figure.label.split(/[;:,]/)[0] ?? "";
        const name = title.toLowerCase().replace(/[^\p{L}\d]+/gu, "-");
        return (
          <div key={index} class="row spread">
            {title}
            <span class="button-row">
              {offer("SVG", `${name}.svg`, figure.svg, `${title} as SVG`)}
              {offer("PNG", `${name}.png`, () => toPng(figure), `${title} as PNG`)}
            </span>
          </div>
        );
      })}
      <h3>Everything</h3>
      <div class="row">
        <button type="button" onClick={() => saveWorkspace(snapshot())}>
          Workspace file
        </button>
        <span class="hint">Open it here again to get all of this back.</span>
      </div>
      {error.value && (
        <p class="message error" role="alert">
          {error.value}
        </p>
      )}
    </>
  );
}
