// Transport controls, as on a media player: first, previous, play, next, last, a slider and a speed
// menu. They move through the positions 0 to `last`, which are the frames of a decode or the scenes
// of a walkthrough.

import { signal } from "@preact/signals";
import type { ComponentChildren } from "preact";
import { useEffect } from "preact/hooks";
import { clamp } from "../widgets/clamp";
import { IconButton } from "../widgets/IconButton";
import { SCROLLABLE, useKeys } from "../widgets/keys";
import { LiveFields } from "../widgets/LiveFields";
import { useLatest } from "../widgets/latest";
import { panelAttributes } from "../workspace/panel-ids";
import { isPlaying, realTimeSpeed } from "./playback";
import { useStableHeight } from "./stable-height";

/** The speeds in the menu, in positions per second. */
const SPEEDS = [0.5, 1, 2, 5, 15, 30, 60];
/** A sequence with more positions than this plays fast by default. */
const LONG_SEQUENCE = 100;

/** The speed that the user chose from the menu, or `null` for the default. */
const chosenSpeed = signal<number | null>(null);

/** Returns the speeds in the menu, which include real time if the input has a recording. */
function speeds(): number[] {
  return realTimeSpeed.value === null ? SPEEDS : [...SPEEDS, realTimeSpeed.value];
}

/** Returns the playback speed in positions per second, for a sequence that ends at `last`. */
export function playbackSpeed(last: number): number {
  const chosen = speeds().find((speed) => speed === chosenSpeed.value);
  return chosen ?? realTimeSpeed.value ?? (last > LONG_SEQUENCE ? 15 : 1);
}

interface Props {
  /** The word for one position in the controls' labels. The page calls a scene a "step". */
  unit: "frame" | "step";
  position: number;
  last: number;
  onMove(position: number): void;
  /** A sentence that says what happens at this position. */
  children: ComponentChildren;
}

/** Stops playback and moves to the existing position that is nearest to `target`. */
function stopAt({ last, onMove }: Props, target: number): void {
  isPlaying.value = false;
  onMove(clamp(target, 0, last));
}

/** Advances the position while playback is on, and stops playback at the end or on unmounting. */
function usePlayback(latest: { current: Props }): void {
  const playing = isPlaying.value;
  const speed = playbackSpeed(latest.current.last);
  useEffect(() => {
    if (!playing) return;
    // The number of positions to advance by. It starts at a half, so that the first move is prompt.
    let progress = 0.5;
    let lastTick = performance.now();
    let request = requestAnimationFrame(function tick(now) {
      // The elapsed time is capped, so that a tab that was hidden resumes where it was.
      progress += (clamp(now - lastTick, 0, 250) / 1000) * speed;
      lastTick = now;
      const { position, last, onMove } = latest.current;
      if (progress >= 1) onMove(Math.min(position + Math.floor(progress), last));
      progress %= 1;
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
  /** The transport's current props, in a ref so that they do not cause a render. */
  latest: { current: Props };
}

/**
 * Shows the buttons and binds their keys. Its props rarely change, so it is not rendered for each
 * position.
 */
function Buttons({ unit, isFirst, isLast, latest }: ButtonProps) {
  const go = (target: (props: Props) => number) => () =>
    stopAt(latest.current, target(latest.current));
  const first = go(() => 0);
  const back = go(({ position }) => position - 1);
  const next = go(({ position }) => position + 1);
  const end = go(({ last }) => last);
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

function SpeedMenu({ last }: { last: number }) {
  return (
    <select
      aria-label="Speed"
      value={playbackSpeed(last)}
      onChange={(event) => {
        chosenSpeed.value = Number(event.currentTarget.value);
      }}
    >
      {speeds().map((speed) => (
        <option key={speed} value={String(speed)}>
          {speed === realTimeSpeed.value ? "real time" : `${speed} / s`}
        </option>
      ))}
    </select>
  );
}

/** Shows the sentence about the current position, above the controls. */
export function Transport(props: Props) {
  const { unit, position, last } = props;
  const latest = useLatest(props);
  usePlayback(latest);
  const sentence = useStableHeight<HTMLParagraphElement>();
  return (
    <section class="transport" aria-label="Playback" {...panelAttributes("playback")}>
      {/* The sentence comes first, so that a second line of it does not move the controls. */}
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
        <SpeedMenu last={last} />
      </LiveFields>
    </section>
  );
}
