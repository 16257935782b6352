// The strip above the trellis that aligns the decoded words with their frames. Where they exist, it
// also shows the reference transcript, the phones and the waveform, and plays the audio at the
// current frame.
import { useSignal } from "@preact/signals";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { isStale, results } from "../../engine/results";
import { viewParameters } from "../../engine/view-parameters";
import { Plot } from "../../panels/Plot";
import { isPlaying, isSoundOn, realTimeSpeed } from "../../panels/playback";
import { playbackSpeed } from "../../panels/Transport";
import { DataTable } from "../../widgets/DataTable";
import { reportFailure } from "../../widgets/notices";
import { workspace } from "../../workspace/store";
import { cursor, timeAxisHandlers } from "./cursor";
import { FRAMES_PER_SECOND, loadRecording, play, type Recording, SLICES_PER_FRAME } from "./sound";

/** Except in real-time playback, each change of frame plays this many frames of audio around it. */
const SNIPPET_FRAMES = 8;
/** The most words in the table for screen readers. */
const MAX_TABLE_WORDS = 200;

/** Returns the named recording, or `undefined` until it has loaded. */
function useRecording(name: string | undefined): Recording | undefined {
  const loaded = useSignal<Recording | undefined>(undefined);
  useEffect(() => {
    if (name === undefined) return;
    let isNeeded = true;
    loadRecording(name).then(
      (recording) => {
        if (isNeeded) loaded.value = recording;
      },
      (error) => isNeeded && reportFailure("The sound could not be loaded.", error),
    );
    return () => {
      isNeeded = false;
    };
  }, [name]);
  return loaded.value?.name === name ? loaded.value : undefined;
}

/**
 * Plays the recording continuously during real-time playback, and otherwise a snippet at each
 * change of frame.
 */
function useSound(recording: Recording | undefined, lastFrame: number): void {
  const audio = isSoundOn.value ? recording : undefined;
  const isRealTime = isPlaying.value && playbackSpeed(lastFrame) === FRAMES_PER_SECOND;
  const frame = Math.min(workspace.frame, lastFrame);
  useEffect(() => (audio && isRealTime ? play(audio, frame) : undefined), [audio, isRealTime]);

  const lastRender = useRef({ frame, audio, isRealTime });
  useEffect(() => {
    const previous = lastRender.current;
    lastRender.current = { frame, audio, isRealTime };
    const isMove =
      previous.audio === audio && previous.frame !== frame && !previous.isRealTime && !isRealTime;
    return audio && isMove ? play(audio, frame - SNIPPET_FRAMES / 2, SNIPPET_FRAMES) : undefined;
  }, [frame, audio, isRealTime]);
}

/**
 * Shows the strip over `window`, the range of frames that the trellis shows. `audioFile` is the
 * name of the recording's file, if there is one.
 */
export function WordStrip({ audioFile }: { audioFile: string | undefined }) {
  const recording = useRecording(audioFile);
  const window = results.trellis?.window;
  const spans = isStale("words") ? undefined : results.words;
  // A model error is a difference between the transcript and the words of an unpruned decode. That
  // result holds the frames of the transcript's words.
  const transcriptSpans = isStale("modelError") ? undefined : results.modelError?.spans;
  useSound(recording, window?.lastFrame ?? 0);
  useEffect(() => {
    realTimeSpeed.value = audioFile ? FRAMES_PER_SECOND : null;
    // The engine computes the words' frames only while the strip is shown.
    viewParameters.assign({ showsWords: true });
    return () => {
      realTimeSpeed.value = null;
      viewParameters.assign({ showsWords: false });
    };
  }, [!audioFile]);
  const figure = useMemo(() => {
    const wave = { peaks: recording?.peaks ?? [], slicesPerFrame: SLICES_PER_FRAME };
    const rows = { words: [], phones: [], ...spans, transcriptWords: transcriptSpans ?? [] };
    return window && { sound: { ...wave, ...rows, window, cursor: cursor.value } };
  }, [recording, JSON.stringify(window), spans, transcriptSpans, cursor.value]);
  // The strip's height in rows: one each for the words, the transcript and the phones, and two for
  // the waveform.
  const numRows =
    1 + (transcriptSpans?.length ? 1 : 0) + (spans?.phones.length ? 1 : 0) + (audioFile ? 2 : 0);
  return (
    <div class="word-strip" style={{ "--rows": numRows }}>
      <Plot
        label={audioFile ? "The waveform and the words" : "The words over their frames"}
        figure={figure}
        {...timeAxisHandlers}
      >
        <DataTable
          caption="The words and their frames"
          columns={["Word", "From", "To"]}
          rows={
            spans?.words
              .slice(0, MAX_TABLE_WORDS)
              .map(({ word, first, last }) => [word, first, last]) ?? []
          }
        />
      </Plot>
    </div>
  );
}
