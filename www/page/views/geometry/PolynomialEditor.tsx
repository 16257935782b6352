// The controls for one polynomial: its text, how that was read, and a slider for each coefficient.

import { useSignal } from "@preact/signals";
import { useMemo, useRef } from "preact/hooks";
import { formatShort } from "../../../wasm/tropiscope.js";
import { type TermView, withCoefficient } from "../../../wasm-geometry/tropiscope.js";
import { isFigureHeld, isInMotion } from "../../panels/motion";
import { Editor } from "../../panels/SourceEditor";
import { ErrorMessage } from "../../widgets/ErrorMessage";
import { formatCount, keepFormulasWhole } from "../../widgets/format";
import { SCROLLABLE } from "../../widgets/keys";
import { useLatest } from "../../widgets/latest";
import { keepArea } from "./PlanePanel";
import { type TypedPolynomial, tryEdit } from "./typed-polynomial";

/** The number of sliders that are shown at first, and that each press of the button adds. */
const SLIDERS_PER_PAGE = 100;
/** A slider's range grows in steps of this size. */
const RANGE_STEP = 5;
/** The most characters of a text that follows a drag. */
const MAX_LIVE_LENGTH = 250;
/** The most characters of a reading that are shown. */
const MAX_READING_LENGTH = 600;

interface SliderProps {
  /** The polynomial's name, such as "p". */
  name: string;
  term: TermView;
  /** The slider runs from minus this number to this number. */
  reach: number;
  isLit: boolean;
  isDisabled: boolean;
  onChange(coefficient: number): void;
}

/** Shows one term's slider. A drag of the curve changes few terms, so the others are not rendered. */
function TermSlider({ name, term, reach, isLit, isDisabled, onChange }: SliderProps) {
  const { monomial, coefficient, wins } = term;
  const latestOnChange = useLatest(onChange);
  const step = 10 ** (Math.floor(Math.log10(reach / RANGE_STEP)) - 1);
  return useMemo(
    () => (
      <li class={isLit ? "lit" : undefined}>
        <span
          class={wins ? undefined : "never-wins"}
          title={wins ? undefined : "This term never wins alone."}
        >
          {monomial || "constant"}
        </span>
        <input
          type="range"
          aria-label={
            monomial ? `Coefficient of ${monomial} in ${name}` : `Constant term of ${name}`
          }
          aria-valuetext={formatShort(coefficient)}
          min={-Math.ceil(reach / step) * step}
          max={Math.ceil(reach / step) * step}
          step={step}
          value={coefficient}
          disabled={isDisabled}
          onInput={(event) => latestOnChange.current(event.currentTarget.valueAsNumber)}
        />
        <span>{formatShort(coefficient)}</span>
      </li>
    ),
    [name, monomial, coefficient, wins, reach, isLit, isDisabled],
  );
}

interface Props {
  /** The polynomial's name, such as "p". */
  name: string;
  polynomial: TypedPolynomial;
  /** The indices of the terms to highlight. */
  litTerms?: number[];
  /** Gets the text after the user has typed in it. */
  onType(text: string): void;
  /** Gets the text after a slider has changed it. */
  onSlide(text: string): void;
}

const shortened = (text: string) =>
  keepFormulasWhole(
    text.length > MAX_READING_LENGTH ? `${text.slice(0, MAX_READING_LENGTH)}…` : text,
  );

/**
 * Returns the polynomial to show. A long one is slow to lay out and could not be read during a drag,
 * so it is brought up to date when the drag ends.
 */
function useShown(polynomial: TypedPolynomial, isDragged: boolean): TypedPolynomial {
  const shown = useRef(polynomial);
  if (!isDragged || polynomial.text.length <= MAX_LIVE_LENGTH) shown.current = polynomial;
  return shown.current;
}

/** Shows the text and how it was read. */
function PolynomialText({ name, polynomial, onType }: Omit<Props, "onSlide">) {
  const shown = useShown(polynomial, isInMotion.value);
  const { text, mistake, good } = shown;
  const latestOnType = useLatest(onType);
  return useMemo(
    () => (
      <>
        <div class="row">
          <b>{name} =</b>
          <Editor
            label={`Polynomial ${name}`}
            wrap
            hint="min(x, y, 0) or x ⊕ y ⊕ 0 or x + y + 0"
            text={text}
            marks={mistake ? [{ line: 1, ...mistake, severity: "error" }] : []}
            onChange={(text) => latestOnType.current(text)}
          />
        </div>
        <div class="reading-of" data-testid={`reading-${name}`} {...SCROLLABLE}>
          {mistake ? (
            <ErrorMessage>{mistake.message}</ErrorMessage>
          ) : (
            good && (
              <>
                <span class="hint">Read as</span> {shortened(good.view.ordinary)}
                <br />
                <span class="hint">which is</span> {shortened(good.view.tropical)}
              </>
            )
          )}
        </div>
      </>
    ),
    [name, shown],
  );
}

export function PolynomialEditor(props: Props) {
  const polynomial = useShown(props.polynomial, isFigureHeld.value);
  // The callbacks read only the workspace and the polynomial, so older ones serve as well.
  return useMemo(
    () => <Controls {...props} polynomial={polynomial} />,
    [polynomial, props.litTerms],
  );
}

function Controls({ name, polynomial, litTerms = [], onType, onSlide }: Props) {
  const { mistake, good } = polynomial;
  const terms = good?.view.terms ?? [];
  const sliderCount = useSignal(SLIDERS_PER_PAGE);
  // The range stays the same while a slider is held, so that the slider follows the pointer.
  const reach = useRef(RANGE_STEP);
  if (!isInMotion.value) {
    const largest = Math.max(0, ...terms.map(({ coefficient }) => Math.abs(coefficient)));
    reach.current = RANGE_STEP * (Math.floor(largest / RANGE_STEP) + 1);
  }
  const slide = (term: number) => (coefficient: number) => {
    keepArea();
    if (good) tryEdit(() => onSlide(withCoefficient(good.source, term, coefficient)));
  };
  return (
    <div class="polynomial-editor">
      <PolynomialText name={name} polynomial={polynomial} onType={onType} />
      <ul class="term-sliders" aria-label={`The coefficients of ${name}`}>
        {terms.slice(0, sliderCount.value).map((term, index) => (
          <TermSlider
            key={index}
            name={name}
            term={term}
            reach={reach.current}
            isLit={litTerms.includes(index)}
            isDisabled={mistake !== undefined}
            onChange={slide(index)}
          />
        ))}
      </ul>
      {terms.length > sliderCount.value && (
        <button
          type="button"
          onClick={() => {
            sliderCount.value += SLIDERS_PER_PAGE;
          }}
        >
          Show more of the {formatCount(terms.length)} terms
        </button>
      )}
    </div>
  );
}
