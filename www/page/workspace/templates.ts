// The starting texts for a new machine. They explain their syntax in comments, which stay visible
// while the user types, as a placeholder would not.

export const TEMPLATES = {
  transducer: {
    title: "An empty transducer",
    text: `# An arc on each line:
#   from to reads writes cost
#   0    1  a     A      0.5
# A final state and its cost:
#   1 0
# The first line's state starts.
# Write ε or <eps> for no label.
`,
  },
  hmm: {
    title: "An HMM",
    text: `{
 "states": ["A", "B"],
 "symbols": ["x", "y"],
 // Probabilities, by state
 "start": [0.5, 0.5],
 // A row for each state left
 "transitions": [
   [0.9, 0.1],
   [0.1, 0.9]],
 // A column for each symbol
 "emissions": [
   [0.8, 0.2],
   [0.2, 0.8]]
}
`,
  },
};
