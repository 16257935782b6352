// The waveform and the words above the trellis. The sound follows the cursor.
import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { isStale, results } from "../../engine/results";
import { viewport } from "../../engine/viewport";
import { Plot } from "../../panels/Plot";
import { isPlaying, isSoundOn, naturalSpeed } from "../../panels/playback";
import { speedFor } from "../../panels/Transport";
import { DataTable } from "../../widgets/DataTable";
import { reportFailure } from "../../widgets/notices";
import { workspace } from "../../workspace/store";
import { cursor, timeGestures } from "./cursor";
import { FRAMES_PER_SECOND, loadRecording, play, type Recording, SLICES_PER_FRAME } from "./sound";

/** At any other speed than its own, each move of the cursor plays this many frames around it. */
const FRAMES_HEARD = 8;

function useRecording(name: string): Recording | undefined {
  const loaded = useSignal<Recording | undefined>(undefined);
  useEffect(() => {
    let isWanted = true;
    loadRecording(name).then(
      (recording) => {
        if (isWanted) loaded.value = recording;
      },
      (error) => isWanted && reportFailure("The sound could not be loaded.", error),
    );
    return () => {
      isWanted = false;
    };
  }, [name]);
  return loaded.value?.name === name ? loaded.value : undefined;
}

function useSound(recording: Recording | undefined, last: number): void {
  const heard = isSoundOn.value ? recording : undefined;
  const isRunning = isPlaying.value && speedFor(last) === FRAMES_PER_SECOND;
  const frame = Math.min(workspace.frame, last);
  useEffect(() => (heard && isRunning ? play(heard, frame) : undefined), [heard, isRunning]);

  const before = useRef({ frame, heard, isRunning });
  useEffect(() => {
    const was = before.current;
    before.current = { frame, heard, isRunning };
    const isMove = was.heard === heard && was.frame !== frame && !was.isRunning && !isRunning;
    return heard && isMove ? play(heard, frame - FRAMES_HEARD / 2, FRAMES_HEARD) : undefined;
  }, [frame, heard, isRunning]);
}

export function SoundStrip({ name }: { name: string }) {
  const recording = useRecording(name);
  const window = results.trellis?.window;
  const words = isStale("words") ? undefined : results.words;
  useSound(recording, window?.lastFrame ?? 0);
  useEffect(() => {
    naturalSpeed.value = FRAMES_PER_SECOND;
    viewport.assign({ showsWords: true });
    return () => {
      naturalSpeed.value = null;
      viewport.assign({ showsWords: false });
    };
  }, []);
  const figure = useMemo(() => {
    const shared = { peaks: recording?.peaks ?? [], slicesPerFrame: SLICES_PER_FRAME };
    return window && { sound: { ...shared, words: words ?? [], window, cursor: cursor.value } };
  }, [recording, window, words, cursor.value]);
  return (
    <Plot class="sound" label="The waveform and the words" figure={figure} {...timeGestures}>
      <DataTable
        caption="The words and their frames"
        columns={["Word", "From", "To"]}
        rows={words?.map(({ word, first, last }) => [word, first, last]) ?? []}
      />
    </Plot>
  );
}
