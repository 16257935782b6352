// Cuts the DNA example from Debian's bowtie2-examples. Give it the path of lambda_virus.fa.gz.
import { readFileSync, writeFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";

/** Across the end of the GC-rich left arm, counted from 1. */
const [FIRST, LAST] = [20_401, 23_400];

const path = process.argv[2] ?? "/usr/share/doc/bowtie2/examples/reference/lambda_virus.fa.gz";
const bases = String(gunzipSync(readFileSync(path)))
  .split("\n")
  .slice(1)
  .join("");
const lines = bases.slice(FIRST - 1, LAST).match(/.{1,30}/g) ?? [];
const title = `>NC_001416.1 phage lambda ${FIRST}-${LAST}`;
writeFileSync(
  new URL("../../www/page/examples/data/lambda.txt", import.meta.url),
  `${[title, ...lines].join("\n")}\n`,
);
