// The ready-made polynomials of the Geometry view, by title. They are written with min.

/** Returns a curve of this degree in which every term has a region. Its regions are hexagons. */
function honeycomb(degree: number): string {
  const powers = Array.from({ length: degree + 1 }, (_, power) => power);
  const terms = powers.flatMap((i) =>
    powers.slice(0, degree + 1 - i).map((j) => {
      // The linear part of the coefficient centres the curve on the origin.
      const coefficient = i * i + i * j + j * j - degree * (i + j);
      const multiple = (times: number, name: string) =>
        times > 0 && `${times > 1 ? times : ""}${name}`;
      const parts = [coefficient !== 0 && coefficient, multiple(i, "x"), multiple(j, "y")];
      return parts.filter(Boolean).join(" + ") || "0";
    }),
  );
  return `min(${terms.join(", ")})`;
}

const LINE = "min(x, y, 0)";
const CONIC = "min(2 + 2x, x + y, 2 + 2y, x, y, 2)";
const CUBIC = "min(3, 1 + x, 1 + y, 1 + 2x, x + y, 1 + 2y, 3 + 3x, 1 + 2x + y, 1 + x + 2y, 3 + 3y)";

export const POLYNOMIALS: Record<string, string> = {
  "Three roots": "min(7, 3 + x, 1 + 2x, 3x)",
  "A double root": "min(6, 5 + x, 2x)",
  "A line": LINE,
  "A conic": "min(1 + 2x, x + y, 1 + 2y, x, y, 1)",
  "Another kind of conic": "min(1 + 2x, 2 + x + y, 4 + 2y, x, 1 + y, 0)",
  "A cubic with its cycle": CUBIC,
  "A curve of degree 10": honeycomb(10),
  "Degenerate: two lines": "(x ⊕ y ⊕ 0)⊙((-2)⊙x ⊕ (-1)⊙y ⊕ 0)",
  "Degenerate: a double line": "min(2x, x + y, 2y, x, y, 0)",
  "Degenerate: a square cell": "min(x + y, x, y, 0)",
  "Degenerate: parallel lines": "min(1, x + y, 1 + 2x + 2y)",
  "Negative and real exponents": "min(1 - x, 1 - y, 1.5x + 0.5y, 0)",
};

export const CURVE_PAIRS: Record<string, [string, string]> = {
  "Two lines": [LINE, "min(x - 2, y - 1, 0)"],
  "Two lines that share a ray": [LINE, "min(x - 2, y, 0)"],
  "A conic and a line": [CONIC, "min(x - 4, y - 1, 0)"],
  "Two conics": [CONIC, "min(2x - 4, x + y - 4, 2y, x - 3, y - 1, 2)"],
  "A conic and itself": [CONIC, CONIC],
  "A cubic and a conic": [CUBIC, "min(2x + 1.4, x + y - 1.9, 2y - 1.2, x - 0.3, y - 1.6, 2)"],
  "A crossing that counts twice": ["min(x + y, 0)", "min(x, y)"],
  "Fewer than Bézout's number": ["min(x + y, x, y, 2)", "min(x + 1, y + 1, 0, x + y + 6)"],
};
