// The Export dialog, which downloads the selected machine, its matrices and per-frame metrics, the
// current view's figures, or the whole workspace (the user's machines, operations, input and
// settings). The engine, which is the worker that runs the Rust core, writes the machine's files.

import { useSignal } from "@preact/signals";
import type { DrawnPositions, ExportKind } from "../../messages/tasks";
import { runTask } from "../engine/client";
import { displayedPositions } from "../graph/labels";
import { type Exportable, type FigureOptions, listExportables } from "../panels/exportables";
import { downloadCurrentWorkspace } from "../storage/saving";
import { Checkbox } from "../widgets/Choice";
import { download } from "../widgets/download";
import { ErrorMessage } from "../widgets/ErrorMessage";
import { messageOf } from "../widgets/notices";
import { nameOf } from "../workspace/chain";
import { chainInfo, isShowingUserMatrix, workspace } from "../workspace/store";
import { describeShownMachine, isSimpleChain } from "../workspace/switches";

/** A PNG has this many pixels for each CSS pixel of the figure, up to `MAX_PNG_SIDE`. */
const PNG_SCALE = 3;
/** The most pixels along either side of a PNG, since browsers limit the size of a canvas. */
const MAX_PNG_SIDE = 8000;

/** The button text and file name of each export that the engine writes. */
const EXPORT_FILES: Record<ExportKind, [label: string, name: string]> = {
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

/** Returns a title in lower case, with hyphens in place of spaces and punctuation. */
function toFileName(title: string): string {
  return title.toLowerCase().replace(/[^\p{L}\d]+/gu, "-");
}

/** Renders a figure as a PNG: directly if it can draw on a canvas, and otherwise from its SVG. */
async function toPng(figure: Exportable, options: FigureOptions): Promise<Blob> {
  const canvas = document.createElement("canvas");
  const scale = Math.min(PNG_SCALE, MAX_PNG_SIDE / Math.max(figure.size.width, figure.size.height));
  canvas.width = figure.size.width * scale;
  canvas.height = figure.size.height * scale;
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

/**
 * Returns the state positions for an export: those of the graph on screen if it shows the selected
 * machine, and otherwise any that the user has set. Without positions, the engine lays out a TikZ
 * picture itself.
 */
function statePositions(): DrawnPositions {
  const userPositions = displayedPositions.value ?? [];
  // Three views may draw another machine with the same state ids: the walkthrough of an operation
  // that makes new states, the graph of a typed matrix, and the drawing editor.
  if (workspace.view === "walkthrough" && workspace.algorithm in chainInfo.value.constructionInputs)
    return userPositions;
  if (isShowingUserMatrix.value) return userPositions;
  if (workspace.view === "decode" && workspace.drawing && !displayedPositions.value)
    return userPositions;
  // Among the figures, only a graph has state positions.
  const graph = listExportables().findLast((figure) => figure.places);
  return (graph?.isCurrent && graph.places) || userPositions;
}

/** Shows a download button for each export, and the error if the last one failed. */
export function ExportDialog() {
  const error = useSignal("");
  const figures = listExportables();
  const hasHighlights = useSignal(true);
  const options = { hasHighlights: hasHighlights.value };
  /** Returns a button that downloads the result of `makeContent` as the file `name`. */
  const downloadButton = (
    label: string,
    name: string,
    makeContent: () => Promise<string | Uint8Array | Blob> | string,
    { accessibleName, disabled }: { accessibleName?: string; disabled?: boolean } = {},
  ) => {
    const save = async () => {
      try {
        error.value = "";
        download(name, await makeContent());
      } catch (failure) {
        error.value = messageOf(failure);
      }
    };
    return (
      <button
        key={name}
        type="button"
        aria-label={accessibleName}
        disabled={disabled}
        onClick={save}
      >
        {label}
      </button>
    );
  };
  // If the user has added machines or steps, each file's name begins with the selected one's name.
  const prefix = isSimpleChain(workspace)
    ? ""
    : `${toFileName(nameOf(workspace, workspace.shown))}.`;
  const exportButtons = (...kinds: ExportKind[]) =>
    kinds.map((kind) => {
      const [label, fileName] = EXPORT_FILES[kind];
      return downloadButton(label, prefix + fileName, () =>
        runTask("writeExport", { kind, positions: statePositions() }),
      );
    });
  // The selector matches the equation of a matrix algorithm or an Algebra topic. The class `grids`
  // marks the equation of an operation that makes new states, which has no LaTeX export.
  const hasMatrixEquation = document.querySelector(".matrices:not(.grids)") !== null;
  // Most topics of the Geometry view have nothing to do with the workspace's machine.
  const showsMachine =
    workspace.view !== "geometry" || ["halfspaces", "box", "plane"].includes(workspace.topic);
  return (
    <>
      {showsMachine && (
        <>
          <h3>Files of {describeShownMachine(workspace)}</h3>
          <div class="row">
            {exportButtons("text", "inputSymbols", "outputSymbols", "binary", "dot", "tikz")}
          </div>
          {workspace.machines.some(({ kind }) => kind === "ngrams") && (
            <p class="hint">
              These files hold only the unigrams of a language model that is applied during the
              search.
            </p>
          )}
          <h3>Numbers</h3>
          <div class="row">
            {exportButtons("metrics", "latex")}
            {hasMatrixEquation && exportButtons("sceneLatex")}
          </div>
        </>
      )}
      <h3>Figures in this view</h3>
      {figures.map((figure, index) => {
        // A figure's label may go on with instructions, so only its first clause is the title.
        const title = figure.label.split(/[;:,]/)[0] ?? "";
        const name = toFileName(title);
        const disabled = !figure.isCurrent;
        // The figure may have been redrawn since the dialog was rendered.
        const latestFigure = () => listExportables()[index] ?? figure;
        return (
          <div key={index} class="row spread">
            <span>
              {title} {disabled && <span class="hint">is out of date</span>}
            </span>
            <span class="button-row">
              {downloadButton("SVG", `${name}.svg`, () => latestFigure().svg(options), {
                accessibleName: `${title} as SVG`,
                disabled,
              })}
              {downloadButton("PNG", `${name}.png`, () => toPng(latestFigure(), options), {
                accessibleName: `${title} as PNG`,
                disabled,
              })}
              {figure.tikz &&
                downloadButton("TikZ", `${name}.tex`, () => latestFigure().tikz?.() ?? "", {
                  accessibleName: `${title} as TikZ`,
                  disabled,
                })}
            </span>
          </div>
        );
      })}
      {figures.some(({ places }) => places) && (
        <Checkbox
          checked={hasHighlights.value}
          onChange={(isOn) => {
            hasHighlights.value = isOn;
          }}
        >
          Keep this frame's highlights on the graph
        </Checkbox>
      )}
      <h3>Everything</h3>
      <div class="row">
        <button type="button" onClick={() => downloadCurrentWorkspace()}>
          Workspace file
        </button>
        <span class="hint">Open it here again to get all of this back.</span>
      </div>
      {error.value && <ErrorMessage>{error.value}</ErrorMessage>}
    </>
  );
}
