import { useSignal } from "@preact/signals";
import type { ExportKind, Places } from "../../messages/tasks";
import { runTask } from "../engine/client";
import { positionsOnShow } from "../graph/labels";
import { type Exportable, exportables, type FigureOptions } from "../panels/exportables";
import { saveCurrentWork } from "../storage/saving";
import { Check } from "../widgets/Choice";
import { download } from "../widgets/download";
import { messageOf } from "../widgets/notices";
import { nameOf } from "../workspace/chain";
import { ancestry, workspace } from "../workspace/store";
import { isSimple, shownInWords } from "../workspace/switches";

const PNG_SCALE = 3;

const FILES: Record<ExportKind, [label: string, name: string]> = {
  text: ["AT&T text", "machine.txt"],
  inputSymbols: ["Input symbols", "isyms.txt"],
  outputSymbols: ["Output symbols", "osyms.txt"],
  binary: ["OpenFst binary", "machine.fst"],
  dot: ["DOT", "machine.dot"],
  tikz: ["TikZ", "machine.tex"],
  latex: ["A, λ and ρ as LaTeX", "matrices.tex"],
  sceneLatex: ["The matrices on show as LaTeX", "step.tex"],
  metrics: ["Frame metrics as CSV", "metrics.csv"],
};

function fileName(title: string): string {
  return title.toLowerCase().replace(/[^\p{L}\d]+/gu, "-");
}

async function toPng(figure: Exportable, options: FigureOptions): Promise<Blob> {
  const canvas = document.createElement("canvas");
  const scale = Math.min(PNG_SCALE, 8000 / Math.max(figure.size.width, figure.size.height));
  [canvas.width, canvas.height] = [figure.size.width * scale, figure.size.height * scale];
  if (figure.draw) {
    figure.draw(canvas);
  } else {
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(figure.svg(options))}`;
    await image.decode();
    canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  }
  return new Promise((resolve, reject) =>
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("The picture is too large.")),
    ),
  );
}

/** Without them, TikZ gets a layout of the engine's own. */
function placesOnShow(): Places {
  const own = positionsOnShow.value ?? [];
  // A step-through or a drawing may be of another machine, with the same ids.
  if (workspace.view === "walkthrough" && workspace.algorithm in ancestry.value.subjects)
    return own;
  if (workspace.view === "algebra" && workspace.useMatrix) return own;
  if (workspace.view === "decode" && workspace.drawing && !positionsOnShow.value) return own;
  const graph = exportables().findLast((figure) => figure.places);
  return (graph?.isCurrent && graph.places) || own;
}

export function ExportDialog() {
  const error = useSignal("");
  const figures = exportables();
  const hasHighlights = useSignal(true);
  const options = { hasHighlights: hasHighlights.value };
  const offer = (
    label: string,
    name: string,
    make: () => Promise<string | Uint8Array | Blob> | string,
    { fullLabel, disabled }: { fullLabel?: string; disabled?: boolean } = {},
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
      <button key={name} type="button" aria-label={fullLabel} disabled={disabled} onClick={save}>
        {label}
      </button>
    );
  };
  const prefix = isSimple(workspace) ? "" : `${fileName(nameOf(workspace, workspace.shown))}.`;
  const files = (...kinds: ExportKind[]) =>
    kinds.map((kind) =>
      offer(FILES[kind][0], prefix + FILES[kind][1], () =>
        runTask("writeExport", { kind, places: placesOnShow() }),
      ),
    );
  return (
    <>
      <h3>Files of {shownInWords(workspace)}</h3>
      <div class="row">
        {files("text", "inputSymbols", "outputSymbols", "binary", "dot", "tikz")}
      </div>
      <h3>Numbers</h3>
      <div class="row">
        {files("metrics", "latex")}
        {document.querySelector(".matrices:not(.grids)") && files("sceneLatex")}
      </div>
      <h3>Figures in this view</h3>
      {figures.map((figure, index) => {
        const title = figure.label.split(/[;:,]/)[0] ?? "";
        const name = fileName(title);
        const disabled = !figure.isCurrent;
        // It may have been redrawn since this dialog was.
        const latest = () => exportables()[index] ?? figure;
        return (
          <div key={index} class="row spread">
            <span>
              {title} {disabled && <span class="hint">is out of date</span>}
            </span>
            <span class="button-row">
              {offer("SVG", `${name}.svg`, () => latest().svg(options), {
                fullLabel: `${title} as SVG`,
                disabled,
              })}
              {offer("PNG", `${name}.png`, () => toPng(latest(), options), {
                fullLabel: `${title} as PNG`,
                disabled,
              })}
            </span>
          </div>
        );
      })}
      {figures.some(({ places }) => places) && (
        <Check
          checked={hasHighlights.value}
          onChange={(isOn) => {
            hasHighlights.value = isOn;
          }}
        >
          Keep this frame's highlights on the graph
        </Check>
      )}
      <h3>Everything</h3>
      <div class="row">
        <button type="button" onClick={() => saveCurrentWork()}>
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
