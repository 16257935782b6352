// The weight map of one utterance: the sentence that wins at each scale and word penalty, the dual
// subdivision, and a list of the sentences.
import type { ComponentChildren } from "preact";
import { useMemo } from "preact/hooks";
import type { WeightMapView, WeightRanges, Weights } from "../../../../../js/wasm/tropiscope.js";
import { formatPercent } from "../../../../wasm/tropiscope.js";
import { sentenceAt } from "../../../../wasm-geometry/tropiscope.js";
import { areResultsBehind, isStale, problems, results } from "../../../engine/results";
import { GeometryPlot } from "../../../panels/GeometryPlot";
import { Panel } from "../../../panels/Panel";
import { UtterancePicker } from "../../../panels/UtterancePicker";
import { ErrorMessage } from "../../../widgets/ErrorMessage";
import { formatNumber, pluralize } from "../../../widgets/format";
import { SCROLLABLE } from "../../../widgets/keys";
import { NumberField } from "../../../widgets/NumberField";
import { notice } from "../../../widgets/notices";
import { commit, edit, navigate, workspace } from "../../../workspace/store";
import { pointHandlers } from "./dragging";

/** The most sentences that are listed, besides the one that wins at the user's setting. */
const MAX_LISTED = 40;
/** The greatest magnitude of either end of a range. */
const MAX_END = 1e6;

/** Shows the fields for the two ends of one of the map's ranges. */
function RangeFields({
  ranges,
  axis,
  name,
}: {
  ranges: WeightRanges;
  axis: keyof WeightRanges;
  name: string;
}) {
  const [low, high] = ranges[axis];
  const least = axis === "scale" ? 0 : -MAX_END;
  const change = (range: [number, number]) => navigate({ mapRanges: { ...ranges, [axis]: range } });
  // The shown ends are rounded, because a third of a scale has many digits.
  const rounded = (end: number) => Number(end.toPrecision(4));
  return (
    <span class="row hint">
      {name}
      <NumberField
        label={`The least ${name}`}
        value={rounded(low)}
        range={`from ${least} to below ${formatNumber(rounded(high))}`}
        accepts={(end) => end >= least && end < high}
        onChange={(end) => change([end, high])}
      />
      to
      <NumberField
        label={`The greatest ${name}`}
        value={rounded(high)}
        range={`above ${formatNumber(rounded(low))}, and at most ${MAX_END}`}
        accepts={(end) => end > low && end <= MAX_END}
        onChange={(end) => change([low, end])}
      />
    </span>
  );
}

function openInGeometry({ geometryPolynomial: polynomial, geometryFactor }: WeightMapView): void {
  commit({
    polynomial,
    convention: "min",
    curvePart: [],
    view: "geometry",
    topic: "polynomial",
    planeArea: null,
  });
  const meaningOfX =
    geometryFactor === 1 ? "the scale" : `${formatNumber(geometryFactor)} times the scale`;
  notice.value = {
    tone: "info",
    lines: [
      `Here x is ${meaningOfX}, and y is the word penalty. Only the paths that win on the map have a term.`,
    ],
  };
}

/** Returns a sentence that says where the transcript wins, if there is a transcript. */
function describeTranscript({ sentences, isExact }: WeightMapView): string {
  if (sentences[0]?.errors === undefined) return "";
  const right = sentences.filter(({ errors }) => errors === 0);
  if (right.length > 0)
    return `The transcript, marked ✓, wins on ${formatPercent(right.reduce((sum, { share }) => sum + share, 0))} of the map.`;
  const fewest = Math.min(...sentences.map(({ errors }) => errors ?? 0));
  return `No setting on this map reaches the transcript${isExact ? "" : " in these lattices"}. The nearest has ${pluralize(fewest, "error")}.`;
}

interface ListProps {
  view: WeightMapView;
  /** The index of the sentence that wins at the user's setting. */
  winner: number | undefined;
  onMove?(point: Weights): void;
}

function SentenceList({ view: { sentences }, winner, onMove }: ListProps) {
  const hasErrors = sentences[0]?.errors !== undefined;
  const rounded = (value: number) => Number(value.toPrecision(5));
  const listed = [...sentences.entries()].filter(
    ([index, { errors }]) => index < MAX_LISTED || index === winner || errors === 0,
  );
  return (
    <table class="data" aria-label="The sentences on the map">
      <thead>
        <tr>
          <th scope="col">Number</th>
          <th scope="col">Sentence</th>
          {hasErrors && <th scope="col">Errors</th>}
          <th scope="col">Area</th>
        </tr>
      </thead>
      <tbody>
        {listed.map(([index, { text, errors, share, middle }]) => (
          <tr key={index}>
            <td>{index + 1}</td>
            <td>
              <button
                type="button"
                class="link"
                aria-current={index === winner}
                disabled={!onMove}
                onClick={() =>
                  onMove?.({
                    scale: rounded(middle.scale),
                    wordPenalty: rounded(middle.wordPenalty),
                  })
                }
              >
                {text || "no output"}
              </button>
            </td>
            {hasErrors && <td>{errors === 0 ? "✓ 0" : errors}</td>}
            <td>{formatPercent(share)}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function UtteranceMapLab({ scopeSwitch }: { scopeSwitch: ComponentChildren }) {
  const { view, asked } = results.weightMap ?? {};
  // The scale and the word penalty apply only to scores.
  const canMove = workspace.inputMode === "scores";
  const [scale, wordPenalty] = canMove ? [workspace.scale, workspace.wordPenalty] : [1, 0];
  const point = useMemo(() => ({ scale, wordPenalty }), [scale, wordPenalty]);
  const figures = useMemo(
    () =>
      view && { map: { weightMap: { view, point } }, dual: { weightSubdivision: { view, point } } },
    [view, point],
  );
  const isOutdated = isStale("weightMap");
  const winner = useMemo(() => view && sentenceAt(view, point), [view, point]);
  const winnerText = winner === undefined ? undefined : view?.sentences[winner]?.text;
  const isOnMap =
    view &&
    [
      scale - view.ranges.scale[0],
      view.ranges.scale[1] - scale,
      wordPenalty - view.ranges.wordPenalty[0],
      view.ranges.wordPenalty[1] - wordPenalty,
    ].every((room) => room >= 0);
  const doesDecodeDiffer =
    isOnMap &&
    !areResultsBehind.value &&
    !isStale("summary") &&
    results.summary?.text !== winnerText;
  // The ranges are fixed with the first move, since they would otherwise follow the point.
  const moveTo = (to: Weights) => edit({ ...to, mapRanges: workspace.mapRanges ?? asked ?? null });
  const failure = isOutdated && problems.value.find(({ stage }) => stage === "lattice");
  const ranges = workspace.mapRanges ?? asked;
  return (
    <div class="weights-lab">
      <div class="toolbar">
        {scopeSwitch}
        <UtterancePicker label="Utterance" />
        {ranges && <RangeFields ranges={ranges} axis="scale" name="scale" />}
        {ranges && <RangeFields ranges={ranges} axis="wordPenalty" name="penalty" />}
        <button
          type="button"
          disabled={!workspace.mapRanges}
          onClick={() => navigate({ mapRanges: null })}
        >
          Fit to the point
        </button>
      </div>
      <Panel
        id="weight-map"
        title="Weight map"
        class="map-panel"
        resultName="weightMap"
        aside={
          <span class="hint">
            {canMove ? "Drag the point." : "The point can be moved only if the input is scores."}
          </span>
        }
      >
        {failure && <ErrorMessage>{failure.message}</ErrorMessage>}
        <GeometryPlot
          label="The best sentence at each scale and word penalty"
          figure={figures?.map}
          {...(view && canMove && !isOutdated && pointHandlers(point, view.ranges, moveTo))}
        />
      </Panel>
      <Panel
        id="subdivision"
        title="Dual subdivision"
        class="dual-panel"
        resultName="weightMap"
        aside={
          <button
            type="button"
            disabled={!view?.cells.length || isOutdated}
            onClick={() => view && openInGeometry(view)}
          >
            Open in Geometry
          </button>
        }
      >
        <GeometryPlot
          label="The paths that can win, by their score costs and their numbers of words"
          figure={figures?.dual}
        />
      </Panel>
      <Panel id="sentences" title="Sentences" class="lattice-panel" resultName="weightMap">
        {view?.cells.length === 0 && <p class="empty">No path reads the input.</p>}
        {view && view.cells.length > 0 && (
          <div class="scrolls" {...SCROLLABLE}>
            <p data-testid="map-summary">
              The map has {pluralize(view.sentences.length, "sentence")} in{" "}
              {pluralize(view.cells.length, "cell")}
              {view.isExact ? ", and is exact. " : ". "}
              {describeTranscript(view)} <span class="hint">{view.warnings.join(" ")}</span>{" "}
              {!isOnMap && <b>Your setting lies outside the map.</b>}
              {doesDecodeDiffer && winner !== undefined && (
                <b>With your beam, the decode gives other words than the map.</b>
              )}
            </p>
            <SentenceList
              view={view}
              winner={isOnMap ? winner : undefined}
              onMove={canMove && !isOutdated ? moveTo : undefined}
            />
          </div>
        )}
      </Panel>
    </div>
  );
}
