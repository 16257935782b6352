// A text field for a number.
import { useSignal } from "@preact/signals";
import { useId } from "preact/hooks";
import { formatNumber, parseNumber } from "./format";

interface Props {
  /** The accessible name, which also begins the error message. */
  label: string;
  value: number;
  /** The valid range in words, to complete the error message "<label> must be …". */
  range: string;
  /** Returns whether a number is valid. It gets NaN for text that is not a number. */
  accepts(value: number): boolean;
  onChange(value: number): void;
}

/**
 * Shows the field. It reports each valid number as it is typed, and keeps invalid text with an
 * error message.
 */
export function NumberField({ label, value, range, accepts, onChange }: Props) {
  // The text as typed, which is shown for as long as `value` still equals `forValue`.
  const draft = useSignal<{ text: string; forValue: number } | null>(null);
  const messageId = useId();
  const text = draft.value?.forValue === value ? draft.value.text : formatNumber(value);
  const isValid = (text: string) => accepts(parseNumber(text));
  return (
    <>
      <input
        type="text"
        class="number"
        inputMode="decimal"
        autocomplete="off"
        aria-label={label}
        aria-invalid={!isValid(text)}
        aria-describedby={isValid(text) ? undefined : messageId}
        value={text}
        onInput={({ currentTarget: { value: text } }) => {
          draft.value = { text, forValue: isValid(text) ? parseNumber(text) : value };
          if (isValid(text)) onChange(parseNumber(text));
        }}
        onBlur={() => {
          if (isValid(text) || text.trim() === "") draft.value = null;
        }}
      />
      {!isValid(text) && (
        <span id={messageId} class="field-error" role="alert">
          {label} must be {range}.
        </span>
      )}
    </>
  );
}
