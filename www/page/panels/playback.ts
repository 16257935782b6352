import { signal } from "@preact/signals";

export const isPlaying = signal(false);

/** Frames a second, while there is a recording to go with them. */
export const naturalSpeed = signal<number | null>(null);
export const isSoundOn = signal(true);
