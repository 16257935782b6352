import { useSignal } from "@preact/signals";
import { useId } from "preact/hooks";

interface Props {
  label: string;
  value: number;
  /** The valid range, to end the sentence "… must be". */
  range: string;
  accepts(value: number): boolean;
  onChange(value: number): void;
}

/** Reads `0,5`, `−1`, `1/12` and `∞`; NaN if it is none of these. */
export function parseNumber(text: string): number {
  const plain = text.trim().replace("−", "-").replace(",", ".");
  if (/^(∞|inf(inity)?|none|off)$/i.test(plain)) return Number.POSITIVE_INFINITY;
  const parts = plain.split("/").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  return parts.length > 2 ? Number.NaN : parts.reduce((above, below) => above / below);
}

export function spell(value: number): string {
  return value === Number.POSITIVE_INFINITY ? "∞" : String(Number(value.toPrecision(10)));
}

/** Applies each valid number as it is typed, and keeps an invalid one on show with its message. */
export function NumberField({ label, value, range, accepts, onChange }: Props) {
  const draft = useSignal<{ text: string; over: number } | null>(null);
  const messageId = useId();
  const text = draft.value?.over === value ? draft.value.text : spell(value);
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
          draft.value = { text, over: isValid(text) ? parseNumber(text) : value };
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
