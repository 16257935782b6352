// Writes the trellis of the rate-½ convolutional code with generators 171 and 133 (octal).
import { writeFileSync } from "node:fs";

const GENERATORS = [0o171, 0o133];

/** @param {number} bits */
const parity = (bits) => bits.toString(2).replaceAll("0", "").length % 2;

const lines = ["# state = the last six message bits; an arc reads two code bits"];
for (let state = 0; state < 64; state++) {
  for (const bit of [0, 1]) {
    const register = (bit << 6) | state;
    const code = GENERATORS.map((generator) => parity(register & generator)).join("");
    lines.push(`${state} ${register >> 1} ${code} ${bit} 0`);
  }
}
// The message is not padded, so it may end in any state.
for (let state = 0; state < 64; state++) lines.push(String(state));
writeFileSync(
  new URL("../../www/page/examples/data/convolutional.txt", import.meta.url),
  `${lines.join("\n")}\n`,
);
