// The playback state, which is shared by the playback controls, the plots and the audio.
import { signal } from "@preact/signals";

export const isPlaying = signal(false);

/**
 * The speed of real-time playback in frames per second, or `null` if the input has no recording.
 */
export const realTimeSpeed = signal<number | null>(null);
export const isSoundOn = signal(true);
