import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { IconButton } from "../widgets/IconButton";
import { SCROLLABLE, useKeys } from "../widgets/keys";
import { LiveFields } from "../widgets/LiveFields";
import { panel } from "../workspace/panel-ids";
import { isPlaying, naturalSpeed } from "./playback";
import { useSteadyHeight } from "./steady";

const SPEEDS = [0.5, 1, 2, 5, 15, 30, 60];
/** Longer than this, playback starts out fast. */
const LONG = 100;

const chosenSpeed = signal<number | null>(null);

function speeds(): number[] {
  return naturalSpeed.value === null ? SPEEDS : [...SPEEDS, naturalSpeed.value];
}

/** Steps a second. */
export function speedFor(last: number): number {
  const chosen = speeds().find((speed) => speed === chosenSpeed.value);
  return chosen ?? naturalSpeed.value ?? (last > LONG ? 15 : 1);
}

interface Props {
  /** What one position is called. */
  unit: "frame" | "step";
  position: number;
  last: number;
  onMove(position: number): void;
  /** What happens at this position. */
  children: ComponentChildren;
}

function stopAt({ last, onMove }: Props, target: number): void {
  isPlaying.value = false;
  onMove(Math.max(0, Math.min(target, last)));
}

function usePlayback(latest: { current: Props }): void {
  const [playing, speed] = [isPlaying.value, speedFor(latest.current.last)];
  useEffect(() => {
    if (!playing) return;
    let [due, before] = [0.5, performance.now()];
    let request = requestAnimationFrame(function tick(now) {
      // A tab that was hidden carries on where it was.
      due += (Math.min(Math.max(now - before, 0), 250) / 1000) * speed;
      before = now;
      const { position, last, onMove } = latest.current;
      if (due >= 1) onMove(Math.min(position + Math.floor(due), last));
      due %= 1;
      if (position >= last) isPlaying.value = false;
      request = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(request);
  }, [playing, speed]);
  useEffect(
    () => () => {
      isPlaying.value = false;
    },
    [],
  );
}

interface ButtonProps {
  unit: Props["unit"];
  isFirst: boolean;
  isLast: boolean;
  latest: { current: Props };
}

/** Its props stay the same from one position to the next, so it is not rendered for each. */
function Buttons({ unit, isFirst, isLast, latest }: ButtonProps) {
  const go = (target: (props: Props) => number) => () =>
    stopAt(latest.current, target(latest.current));
  const [first, back, next, end] = [
    go(() => 0),
    go(({ position }) => position - 1),
    go(({ position }) => position + 1),
    go(({ last }) => last),
  ];
  const toggle = () => {
    const { position, last, onMove } = latest.current;
    if (!isPlaying.value && position >= last) onMove(0);
    isPlaying.value = !isPlaying.value && last > 0;
  };
  useKeys({ " ": toggle, ArrowLeft: back, ArrowRight: next, Home: first, End: end });
  return (
    <span class="button-row">
      <IconButton icon="first" label={`First ${unit}`} disabled={isFirst} onClick={first} />
      <IconButton icon="back" label={`Previous ${unit}`} disabled={isFirst} onClick={back} />
      <IconButton
        primary
        icon={isPlaying.value ? "pause" : "play"}
        label={isPlaying.value ? "Pause" : "Play"}
        disabled={isFirst && isLast}
        onClick={toggle}
      />
      <IconButton icon="next" label={`Next ${unit}`} disabled={isLast} onClick={next} />
      <IconButton icon="last" label={`Last ${unit}`} disabled={isLast} onClick={end} />
    </span>
  );
}

function Speed({ last }: { last: number }) {
  return (
    <select
      aria-label="Speed"
      value={speedFor(last)}
      onChange={(event) => {
        chosenSpeed.value = Number(event.currentTarget.value);
      }}
    >
      {speeds().map((speed) => (
        <option key={speed} value={String(speed)}>
          {speed === naturalSpeed.value ? "real time" : `${speed} / s`}
        </option>
      ))}
    </select>
  );
}

export function Transport(props: Props) {
  const { unit, position, last } = props;
  const latest = useRef(props);
  latest.current = props;
  usePlayback(latest);
  const sentence = useSteadyHeight<HTMLParagraphElement>();
  return (
    <section class="transport" aria-label="Playback" {...panel("playback")}>
      {/* It comes first, so that a second line does not move the controls. */}
      <p
        ref={sentence}
        class="sentence"
        aria-live={isPlaying.value ? "off" : "polite"}
        aria-atomic="true"
        {...SCROLLABLE}
      >
        {props.children}
      </p>
      <LiveFields class="transport-controls">
        <Buttons unit={unit} isFirst={position <= 0} isLast={position >= last} latest={latest} />
        <input
          type="range"
          aria-label={unit === "frame" ? "Frame" : "Step"}
          max={last}
          min={0}
          value={position}
          onInput={(event) => stopAt(props, event.currentTarget.valueAsNumber)}
        />
        <span class="position">
          {unit} {position} of {last}
        </span>
        <Speed last={last} />
      </LiveFields>
    </section>
  );
}
