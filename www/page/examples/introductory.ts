// The introductory built-in examples, whose machines are small enough to check by hand.
//
// An example's settings are fields of the workspace, which `messages/workspace.ts` describes. A
// model is in OpenFst's text format, or is an HMM in JSON. The input is a string of `symbols`, or
// `scores` with a row of costs for each frame. `theta` is the beam θ, and `frame` is the frame on
// display. In the hints, ⊞ is the min-plus matrix product, A holds the transition costs, x the
// states' costs, and P(σₜ) the costs of emitting frame t's symbol.

import { textSource } from "../workspace/defaults";
import type { Example } from "./example";

const group = "Start here";

export const YES_NO: Example = {
  id: "yes-no",
  group,
  title: "A tiny speech recogniser",
  hint: "It hears “yes no” in simulated scores. Press play, then narrow θ until it mishears.",
  settings: {
    model: textSource(`0 0 sil ε   0.4
0 1 y   YES 1.1
1 1 y   ε   0.7
1 2 eh  ε   0.7
2 2 eh  ε   0.7
2 3 s   ε   0.7
3 0 ε   ε   0.3
0 4 n   NO  0.9
4 4 n   ε   0.7
4 5 ow  ε   0.7
5 5 ow  ε   0.7
5 0 ε   ε   0.6
0
`),
    inputMode: "scores",
    scores: textSource(`sil y   eh  s   n   ow
0.1 1.9 2.8 2.4 2.3 3.1
1.6 0.9 2.2 3.0 0.3 2.5
2.9 0.6 1.1 3.2 0.7 1.2
3.1 2.0 0.2 2.9 2.1 0.8
2.7 2.6 0.3 1.7 2.8 1.6
1.9 3.0 2.1 0.1 2.6 3.0
0.2 2.4 2.9 1.3 1.8 2.8
1.7 1.0 2.7 2.9 0.3 2.2
2.8 1.6 1.4 3.1 0.5 0.9
3.0 2.7 1.0 2.8 1.9 0.2
1.5 2.9 1.8 2.2 2.6 0.4
0.1 2.6 2.8 2.0 2.4 1.7
`),
    theta: 2.3,
    frame: 5,
  },
};

export const FEVER: Example = {
  id: "fever",
  group,
  title: "A textbook HMM",
  hint: "Hidden health, seen through symptoms. Each frame is x(t) = P(σₜ) ⊞ Aᵀ ⊞ x(t−1).",
  settings: {
    model: textSource(`{
 "states": ["Healthy", "Fever"],
 "symbols":
   ["normal", "cold", "dizzy"],
 "start": [0.6, 0.4],
 "transitions": [
   [0.7, 0.3],
   [0.4, 0.6]],
 "emissions": [
   [0.5, 0.4, 0.1],
   [0.1, 0.3, 0.6]]
}
`),
    symbols: textSource("normal cold dizzy"),
    theta: 2,
    frame: 3,
  },
};

export const PUSHING_RESCUE: Example = {
  id: "rescue",
  group,
  title: "Pushing rescues a narrow beam",
  hint: "The beam drops the best path at frame 1. Tick “Push weights” and it survives, at the same θ.",
  settings: {
    model: textSource("0 1 a A 1\n0 2 a B 2\n1 3 b X 42\n2 3 b Y 3\n3\n"),
    symbols: textSource("a b"),
    theta: 0.5,
  },
};

// The Algebra tab plots the differences between this HMM's three costs as a point in a plane. The
// hull is the set of all points Aᵀ ⊞ x.
export const WEATHER: Example = {
  id: "weather",
  group,
  title: "Three states in the plane",
  hint: "Press play: Aᵀ ⊞ x always lands in the hull, and the observation then moves it, at times out.",
  settings: {
    model: textSource(`{
 "states": ["sun", "cloud", "rain"],
 "symbols": ["dry", "damp", "wet"],
 "start": [0.5, 0.3, 0.2],
 "transitions": [
   [0.75, 0.2, 0.05],
   [0.2, 0.6, 0.2],
   [0.1, 0.25, 0.65]],
 "emissions": [
   [0.75, 0.2, 0.05],
   [0.3, 0.5, 0.2],
   [0.05, 0.3, 0.65]]
}
`),
    symbols: textSource("dry dry damp wet wet wet damp damp dry wet dry dry"),
    theta: 3,
    frame: 4,
    view: "geometry",
    topic: "plane",
  },
};
