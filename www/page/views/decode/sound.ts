// A recording: its samples, its outline, and playing it.
import { fetchSpeechFile } from "../../examples/speech";

export const FRAMES_PER_SECOND = 100;
export const SLICES_PER_FRAME = 4;
const SAMPLE_RATE = 16_000;
/** Each stretch fades in and out over this many seconds, or it would click. */
const FADE = 0.008;

export interface Recording {
  name: string;
  buffer: AudioBuffer;
  /** The loudest sample of each slice, where the loudest of all is 1. */
  peaks: number[];
}

export async function loadRecording(name: string): Promise<Recording> {
  const bytes = await (await fetchSpeechFile(name)).arrayBuffer();
  // This kind of context needs no gesture from the user.
  const buffer = await new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(bytes);
  const samples = buffer.getChannelData(0).map(Math.abs);
  const slice = SAMPLE_RATE / FRAMES_PER_SECOND / SLICES_PER_FRAME;
  const peaks = Array.from({ length: Math.floor(samples.length / slice) }, (_, index) =>
    Math.max(...samples.subarray(index * slice, (index + 1) * slice)),
  );
  const loudest = Math.max(...peaks) || 1;
  return { name, buffer, peaks: peaks.map((peak) => peak / loudest) };
}

let context: AudioContext | undefined;

/** Plays from the end of a frame, for some frames or to the end. The function returned stops it. */
export function play({ buffer }: Recording, frame: number, frames?: number): () => void {
  context ??= new AudioContext();
  context.resume();
  const [source, gain] = [new AudioBufferSourceNode(context, { buffer }), new GainNode(context)];
  const [now, offset] = [context.currentTime, Math.max(frame, 0) / FRAMES_PER_SECOND];
  const seconds = frames === undefined ? buffer.duration - offset : frames / FRAMES_PER_SECOND;
  const end = now + Math.max(seconds, 2 * FADE);
  gain.gain.setValueAtTime(0, now).linearRampToValueAtTime(1, now + FADE);
  gain.gain.setValueAtTime(1, end - FADE).linearRampToValueAtTime(0, end);
  source.connect(gain).connect(context.destination);
  source.start(now, offset, end - now);
  return () => source.stop();
}
