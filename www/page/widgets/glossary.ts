// Lesson files name terms by these ids, so an id never changes.
export const GLOSSARY = {
  "min-plus": [
    "Min-plus arithmetic",
    "Arithmetic in which min takes the place of addition, and + that of multiplication. Also called tropical.",
  ],
  product: [
    "⊞ and ∧",
    "A ⊞ B has the least Aᵢₖ + Bₖⱼ in row i, column j. A ∧ B takes the lesser entry in each place.",
  ],
  closure: [
    "Γ and Δ",
    "Γ(A) holds the cheapest path of any length between each two states. Δ(A) also counts the empty path.",
  ],
  transducer: [
    "Transducer",
    "A graph whose arcs each read a symbol, write a symbol and have a cost, drawn as read:write/cost. A double ring marks a state where a path may end.",
  ],
  potential: ["Potential", "The least cost of getting from a state to the end."],
  "epsilon-arc": [
    "ε arc",
    "An arc that reads nothing and writes nothing. Here ε is the empty label.",
  ],
  "epsilon-closure": [
    "ε-closure",
    "The states that a state reaches by ε arcs alone, each with the least cost of doing so.",
  ],
  hmm: [
    "Hidden Markov model",
    "Unseen states that follow each other by chance, and each emit something that is seen.",
  ],
  frame: ["Frame", "One step of the input: a symbol, or a row of scores."],
  trellis: [
    "Trellis",
    "The graph unrolled in time: a column for each frame, a dot for each state reached.",
  ],
  "back-pointer": ["Back-pointer", "The last arc of the cheapest way to a state in a frame."],
  theta: [
    "θ, the beam width",
    "How much more than the frame's best a state may cost and still go on.",
  ],
  kappa: ["κ, the most states", "How many states may go on from a frame. The cheapest do."],
  eta: ["η, the threshold", "The frame's best cost plus θ. States above it are pruned."],
  survivor: ["Survivor", "A state that pruning lets through to the next frame."],
  polytope: [
    "Polytope",
    "The box b ≤ z ≤ η. It has a side for each survivor, as long as that state's room r below η.",
  ],
  nu: ["ν, normalised volume", "Minus the mean of log rᵢ / log θ over the polytope's sides."],
  "epsilon-metric": [
    "ε, normalised entropy",
    "The mean of zᵢ·exp(−zᵢ) over the survivors' costs. It is not the empty label.",
  ],
  entropy: [
    "Entropy",
    "How evenly the probability is spread over the survivors, divided by their number.",
  ],
  "search-error": [
    "Search error",
    "The run ends in no final state, or costs more than the unpruned one. A wider beam can mend it.",
  ],
  "model-error": [
    "Model error",
    "Even without pruning, the cheapest path has other words than the transcript. No beam is to blame.",
  ],
  "safe-theta": [
    "Safe θ",
    "The furthest that the best path ever falls behind a frame's best. Every θ from there up keeps it.",
  ],
  composition: [
    "Composition",
    "A ∘ B feeds what A writes to B, and adds their costs. Its states are pairs.",
  ],
  "epsilon-filter": [
    "ε-filter",
    "The rule that A's moves on ε come before B's, so that composition makes no path twice.",
  ],
  deterministic: [
    "Deterministic",
    "No state has two arcs that read the same label, so an input has one path at most.",
  ],
  "auxiliary-symbol": [
    "Auxiliary symbol",
    "A label #1, #2, … that keeps words apart while a machine is determinized. To a decoder it is ε.",
  ],
  controller: ["Controller", "A rule that picks θ anew in each frame."],
  "tropical-line": ["Tropical line", "The graph of y = min(α + x, β)."],
  halfspace: [
    "Tropical halfspace",
    "The points at which one min-plus linear expression is at least another.",
  ],
  eigenvalue: ["Eigenvalue", "The μ in A ⊞ x = μ + x. It is the least mean weight of a cycle."],
  hull: [
    "Tropical hull",
    "Every vector that can be made by adding a constant to each row and taking the least in each place.",
  ],
} as const;

export type TermId = keyof typeof GLOSSARY;

export function isTerm(name: string): name is TermId {
  return Object.hasOwn(GLOSSARY, name);
}
