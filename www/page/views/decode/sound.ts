// Loads and plays the audio of the built-in speech examples, and computes its waveform for drawing.
import { fetchSpeechFile } from "../../examples/speech";

/** The frame rate of the acoustic scores: one frame every 10 ms. */
export const FRAMES_PER_SECOND = 100;
/** The number of waveform points that are drawn for each frame. */
export const SLICES_PER_FRAME = 4;
const SAMPLE_RATE = 16_000;
/** The length of the fade-in and fade-out, without which the audio would click. */
const FADE_SECONDS = 0.008;

export interface Recording {
  name: string;
  buffer: AudioBuffer;
  /** The peak amplitude of each slice of a frame, scaled so that the largest is 1. */
  peaks: number[];
}

export async function loadRecording(name: string): Promise<Recording> {
  const bytes = await (await fetchSpeechFile(name)).arrayBuffer();
  // Unlike an `AudioContext`, an offline context needs no gesture from the user.
  const buffer = await new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(bytes);
  const samples = buffer.getChannelData(0).map(Math.abs);
  const samplesPerSlice = SAMPLE_RATE / FRAMES_PER_SECOND / SLICES_PER_FRAME;
  const peaks = Array.from({ length: Math.floor(samples.length / samplesPerSlice) }, (_, index) =>
    Math.max(...samples.subarray(index * samplesPerSlice, (index + 1) * samplesPerSlice)),
  );
  const loudest = Math.max(...peaks) || 1;
  return { name, buffer, peaks: peaks.map((peak) => peak / loudest) };
}

let context: AudioContext | undefined;

/**
 * Plays from the end of `frame`, for `numFrames` frames or else to the end of the recording. Frames
 * are numbered from 1, so frame 0 means the beginning. Returns a function that stops the sound.
 */
export function play({ buffer }: Recording, frame: number, numFrames?: number): () => void {
  context ??= new AudioContext();
  context.resume();
  const source = new AudioBufferSourceNode(context, { buffer });
  const gain = new GainNode(context);
  const now = context.currentTime;
  const offset = Math.max(frame, 0) / FRAMES_PER_SECOND;
  const seconds =
    numFrames === undefined ? buffer.duration - offset : numFrames / FRAMES_PER_SECOND;
  const end = now + Math.max(seconds, 2 * FADE_SECONDS);
  gain.gain.setValueAtTime(0, now).linearRampToValueAtTime(1, now + FADE_SECONDS);
  gain.gain.setValueAtTime(1, end - FADE_SECONDS).linearRampToValueAtTime(0, end);
  source.connect(gain).connect(context.destination);
  source.start(now, offset, end - now);
  return () => source.stop();
}
