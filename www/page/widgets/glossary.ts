// The definitions that tooltips and the Help dialog show. Each entry is `id: [title, definition]`.
// Lesson files refer to terms by id, so an id must never change.
export const GLOSSARY = {
  cost: [
    "Cost",
    "Minus the natural logarithm of a probability: 1 costs 0, one half costs 0.693, and 0 costs ∞. Where probabilities multiply, costs add, so the likeliest path is the cheapest.",
  ],
  tropical: [
    "Tropical",
    "Of arithmetic, and of the shapes that it draws: with min in place of addition, and + in place of multiplication. It is what sums of probabilities become when only the largest term counts.",
  ],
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
    "A graph whose arcs each read a symbol, write a symbol and have a cost, or weight, drawn as read:write/cost. The label ε is no symbol at all. An arrow from nowhere marks the start, and a double ring marks a state where a path may end. 4/0.5 in it says that ending in state 4 costs 0.5.",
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
    "Unseen states that follow each other by chance. In each frame the state emits a symbol that is seen, and how likely each symbol is stands under the state's name.",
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
  work: [
    "Survivors in all",
    "The states that pruning lets through, counted anew in each frame and added up. It measures the decoder's work.",
  ],
  lattice: [
    "Word lattice",
    "A small machine that holds the outputs of all the paths that cost at most δ more than the best one.",
  ],
  alternatives: [
    "Alternatives",
    "The cheapest paths that have different outputs. Many timings of the same words count once.",
  ],
  total: [
    "Total",
    "The cost of all the paths together, which is −log Σ e^(−cost). The forward algorithm finds it one frame at a time.",
  ],
  posterior: ["Posterior", "The share of the total that passes through a state in one frame."],
  confidence: [
    "Confidence",
    "The share of all the paths that write a word at about the same time as the best path does.",
  ],
  oracle: [
    "Oracle",
    "The path of a lattice that has the fewest word errors. No rescoring of the lattice can do better.",
  ],
  "weight-map": [
    "Weight map",
    "The best sentence at every acoustic scale and word penalty. The best cost is a tropical polynomial in those two, and the borders are its curve.",
  ],
  polytope: [
    "Polytope",
    "b is what the survivors do cost. z is any costs that they could rise to and still pass the cut-off η. That is the box b ≤ z ≤ η, with a side of length r = η − cost for each. Its walls are written with min and + alone, which makes it tropical.",
  ],
  nu: [
    "ν, normalised volume",
    "Minus the mean of log rᵢ / log θ over the polytope's sides, so θ to the power −ν is its typical side. It is −1 for a lone survivor or a dead heat. As survivors near the cut-off it rises, or falls if θ is below 1.",
  ],
  "epsilon-metric": [
    "The metric ε",
    "The mean over the survivors of cost × probability, bᵢ·exp(−bᵢ). Theodosis and Maragos call it normalised entropy. It is high while costs are near 1, and fades as they add up. It is not the empty label.",
  ],
  entropy: [
    "Entropy per survivor",
    "Shannon's entropy of the survivors, over their number. It is ε after their probabilities are scaled to add up to 1, so it does not fade. It is 0 when one survivor has it all.",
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
  "tropical-line": [
    "Tropical line",
    "To geometers, it is the curve of a polynomial of degree 1, such as min(x, y, 0): three rays from one vertex. The paper uses the name for the graph of y = min(α + x, β).",
  ],
  polynomial: [
    "Tropical polynomial",
    "The least of some terms, such as min(1 + 2x, x + y, 0). With ⊕ for min and ⊙ for +, the same polynomial is 1⊙x² ⊕ x⊙y ⊕ 0. Many books use max in place of min.",
  ],
  roots: [
    "Root",
    "A value of x at which two terms tie for the least, so that the graph has a corner. The root's multiplicity is the change in slope there.",
  ],
  "lower-hull": [
    "Lower hull",
    "Draw each term c + k·x as the point (k, c), and pull a string tight beneath the points. A side of slope s gives a root at −s, and the side's width is its multiplicity.",
  ],
  curve: [
    "Tropical curve",
    "The points at which at least two terms of a polynomial in x and y tie for the least. In each region between its edges, one term wins alone.",
  ],
  subdivision: [
    "Dual subdivision",
    "Draw each term c + i·x + j·y as the point (i, j). Their convex hull is the Newton polygon. Joining two points whenever their regions share an edge divides the polygon into cells, one for each vertex of the curve.",
  ],
  balancing: [
    "Balancing",
    "At each vertex of a curve, the directions of the edges sum to zero. Each direction is its shortest whole vector, multiplied by the edge's weight. The weight is the number of lattice steps along the dual edge.",
  ],
  intersection: [
    "Stable intersection",
    "Move one curve by a tiny amount, so that the curves only cross, and then follow the crossings as it moves back. A crossing's multiplicity is the area of the parallelogram that the two weighted directions span.",
  ],
  "mixed-cells": [
    "Mixed cell",
    "Two curves together are the curve of their product. In its dual subdivision, each crossing has a cell that is made from an edge of each curve. That cell is a parallelogram, and its area is the crossing's multiplicity.",
  ],
  amoeba: [
    "Amoeba",
    "The complex solutions (z, w) of an ordinary equation, drawn at (−τ log |z|, −τ log |w|). As τ falls to 0, the amoeba thins to a tropical curve.",
  ],
  "convex-hull": [
    "Tropical hull of points",
    "The point (x, y) stands for (0, x, y), and adding a constant to all three numbers gives the same point. The hull holds every point that can be made by adding a constant to each given point, and taking the least in each place.",
  ],
  polytrope: [
    "Polytrope",
    "A tropical hull that is also convex in the ordinary sense. The potentials that leave no arc of a machine negative form one.",
  ],
  generators: [
    "Tropical generators",
    "Points whose tropical hull is the whole shape. A box with m sides has 2ᵐ corners, but it needs only m + 1 generators.",
  ],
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
