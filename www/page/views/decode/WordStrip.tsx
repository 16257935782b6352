// The words above the trellis, with any phones and waveform. The sound follows the cursor.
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
const WORDS_LISTED = 200;

function useRecording(name: string | undefined): Recording | undefined {
  const loaded = useSignal<Recording | undefined>(undefined);
  useEffect(() => {
    if (name === undefined) return;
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

/** `sound` is the file of the recording, if there is one. */
export function WordStrip({ sound }: { sound: string | undefined }) {
  const recording = useRecording(sound);
  const window = results.trellis?.window;
  const spans = isStale("words") ? undefined : results.words;
  const said = isStale("modelError") ? undefined : results.modelError?.spans;
  useSound(recording, window?.lastFrame ?? 0);
  useEffect(() => {
    naturalSpeed.value = sound ? FRAMES_PER_SECOND : null;
    viewport.assign({ showsWords: true });
    return () => {
      naturalSpeed.value = null;
      viewport.assign({ showsWords: false });
    };
  }, [!sound]);
  const figure = useMemo(() => {
    const wave = { peaks: recording?.peaks ?? [], slicesPerFrame: SLICES_PER_FRAME };
    const rows = { words: [], phones: [], ...spans, said: said ?? [] };
    return window && { sound: { ...wave, ...rows, window, cursor: cursor.value } };
  }, [recording, JSON.stringify(window), spans, said, cursor.value]);
  const rows = 1 + (said?.length ? 1 : 0) + (spans?.phones.length ? 1 : 0) + (sound ? 2 : 0);
  return (
    <div class="word-strip" style={{ "--rows": rows }}>
      <Plot
        label={sound ? "The waveform and the words" : "The words over their frames"}
        figure={figure}
        {...timeGestures}
      >
        <DataTable
          caption="The words and their frames"
          columns={["Word", "From", "To"]}
          rows={
            spans?.words
              .slice(0, WORDS_LISTED)
              .map(({ word, first, last }) => [word, first, last]) ?? []
          }
        />
      </Plot>
    </div>
  );
}
