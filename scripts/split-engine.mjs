// Splits the page's copy of the engine in two. The starter is the engine with a stub in place of
// each function that only deferred work needs. The rest is the edits that turn the starter back
// into the whole engine, which www/page/engine/core.ts applies.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fail } from "./setup/shell.mjs";

/**
 * The exports that are deferred, with every function that only they call. A method is exported under
 * its class's name in lower case, and its own name. The list decides when the rest is fetched, and
 * never changes a result. tests/e2e/engine-parts.spec.js fails if the first screen needs one of these.
 */
const DEFERRED = [
  // Opening files, and the jobs that only the package runs.
  /^(wasmfiles_(open|plan)|wasmopened_|wasmmodel_transcribe|wasmcomparison_)/,
  // Large language models, which come only from files.
  /^wasmmodel_readNGrams$/,
  // Test sets and landscapes.
  /^(wasmscoreset_sweep|wasmsweep_|wasmschedule_|wasmreferencerun_landscape|wasmlandscape_)/,
  // Lattices and weight maps.
  /^(wasmrun_(sums|alternatives|wordLattice|wordVerdict)|wasmsums_|wasmalternatives_)/,
  /^(wasmmodel_(wideTotal|weightMap)|wasmscoreset_(weightMap|errorCauses))/,
  // Walkthroughs.
  /^(wasm(model|run)_\w+Walkthrough|wasmwalkthrough_)/,
  /^(wasmmodel_(composition|determinization|minimization)|wasmconstruction_)/,
  // Polynomials, which only the package and lessons need of the engine.
  /^(tropicalRoots|tropicalCurve|stableIntersection|geometryFact)$/,
  // Drawing and exports.
  /^(applyDrawingEdit|wasmrun_metricsCsv|wasmmodel_to(Binary|Dot|Latex|Tikz))/,
];

/** The exported global that a stub sets to 1. */
const FLAG_NAME = "hasReachedStub";

// These codes are those of WebAssembly's binary format.
const HEADER = Buffer.from([0, 0x61, 0x73, 0x6d, 1, 0, 0, 0]);
const SECTION = { custom: 0, global: 6, export: 7, code: 10 };
const OPCODE = { unreachable: 0, end: 0x0b, globalSet: 0x24, i32Const: 0x41 };
const MUTABLE_I32 = [0x7f, 1];
const GLOBAL_EXPORT = 3;

/** A stretch of the whole engine, and what the starter has there if that differs. */
/** @typedef {{ whole: Buffer, starter?: Buffer }} Piece */

/** Encodes a number as unsigned LEB128. @param {number} value @returns {number[]} */
const encode = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...encode(value >>> 7)]);

/** Reads an unsigned LEB128 number. @param {Buffer} bytes @param {number} start */
function decode(bytes, start) {
  let [value, end] = [0, start];
  do value += (bytes.readUInt8(end) & 127) * 128 ** (end - start);
  while (bytes.readUInt8(end++) >= 128);
  return { value, end };
}

/** @param {Buffer} bytes */
const withLength = (bytes) => Buffer.concat([Buffer.from(encode(bytes.length)), bytes]);

/** @param {number} id @param {Buffer[]} parts */
const section = (id, ...parts) =>
  Buffer.concat([Buffer.from([id]), withLength(Buffer.concat(parts))]);

/**
 * Cuts bytes into items, each of which is a tag, a length and that much content.
 * @param {Buffer} bytes @param {number} tagLength
 */
function itemsOf(bytes, tagLength) {
  const items = [];
  for (let start = 0; start < bytes.length; ) {
    const { value: length, end } = decode(bytes, start + tagLength);
    items.push({
      whole: bytes.subarray(start, end + length),
      content: bytes.subarray(end, end + length),
    });
    start = end + length;
  }
  return items;
}

/**
 * Returns whether the starter keeps each function, in the order of the code section.
 * @param {string} callGraph what `wasm-opt --print-call-graph` printed for the engine
 */
function keptFunctions(callGraph) {
  /** @param {RegExp} line */
  const namesIn = (line) => Array.from(callGraph.matchAll(line), ([, name = ""]) => name);
  const defined = namesIn(/^ {2}"(.*)" \[style="filled", fillcolor="white"\];$/gm);
  const exported = namesIn(/^ {2}"(.*)" \[style="filled", fillcolor="gray"\];$/gm);
  const inTable = namesIn(/^ {2}"(.*)" \[style="filled, rounded"\];$/gm);
  const callees = new Map(defined.map((name) => [name, /** @type {string[]} */ ([])]));
  for (const [, caller = "", callee = ""] of callGraph.matchAll(/^ {2}"(.*)" -> "(.*)";/gm))
    callees.get(caller)?.push(callee);

  // wasm-bindgen adds words such as "multivalue shim" after an export's name.
  const needed = exported.filter(
    (name) => !DEFERRED.some((pattern) => pattern.test(name.replace(/ .*/, ""))),
  );
  // Any function in the table may be called through a pointer.
  const kept = new Set([...needed, ...inTable]);
  for (const name of kept) for (const callee of callees.get(name) ?? []) kept.add(callee);
  return defined.map((name) => kept.has(name));
}

/** Returns the engine as pieces. @param {Buffer} engine @param {boolean[]} isKept @returns {Piece[]} */
function piecesOf(engine, isKept) {
  const sections = itemsOf(engine.subarray(HEADER.length), 1);
  const globals = sections.find(({ whole }) => whole[0] === SECTION.global);
  // The engine imports no global, so the flag's index is the number of those that it defines.
  const flag = encode(decode(globals?.content ?? fail("The engine has no globals."), 0).value);
  const { i32Const, globalSet, unreachable, end } = OPCODE;
  // A body starts with its number of locals.
  const stub = withLength(Buffer.from([0, i32Const, 1, globalSet, ...flag, unreachable, end]));
  const addedEntries = {
    [SECTION.global]: [...MUTABLE_I32, i32Const, 0, end],
    [SECTION.export]: [...withLength(Buffer.from(FLAG_NAME)), GLOBAL_EXPORT, ...flag],
  };

  const pieces = sections.flatMap(({ whole, content }) => {
    const id = whole.readUInt8(0);
    const added = addedEntries[id];
    if (!added && id !== SECTION.code) return [{ whole }];
    const count = decode(content, 0);
    const entries = content.subarray(count.end);
    if (added) {
      const newCount = Buffer.from(encode(count.value + 1));
      return [{ whole, starter: section(id, newCount, entries, Buffer.from(added)) }];
    }
    if (count.value !== isKept.length) fail("The call graph is not that of this engine.");
    const bodies = itemsOf(entries, 0).map(({ whole }, index) =>
      isKept[index] ? { whole } : { whole, starter: stub },
    );
    const length = bodies.reduce(
      (sum, body) => sum + (body.starter ?? body.whole).length,
      count.end,
    );
    const heading = Buffer.from([id, ...encode(length), ...content.subarray(0, count.end)]);
    return [{ whole: whole.subarray(0, -entries.length), starter: heading }, ...bodies];
  });
  return [{ whole: HEADER }, ...pieces];
}

/**
 * Returns the rest. It is a module with only custom sections, so that a host compresses it as it
 * does the starter, and a browser rejects a download that was cut short. Each edit is three
 * 32-bit numbers: how many of the starter's bytes to keep, how many to drop, and how many to insert.
 * @param {Piece[]} pieces
 */
function restOf(pieces) {
  const [edits, inserted] = [/** @type {number[]} */ ([]), /** @type {Buffer[]} */ ([])];
  let keptLength = 0;
  for (const { whole, starter } of pieces) {
    if (starter) {
      edits.push(keptLength, starter.length, whole.length);
      inserted.push(whole);
    }
    keptLength = starter ? 0 : keptLength + whole.length;
  }
  /** @param {string} name @param {Buffer} content */
  const custom = (name, content) => section(SECTION.custom, withLength(Buffer.from(name)), content);
  return Buffer.concat([
    HEADER,
    custom("edits", Buffer.from(Uint32Array.from(edits).buffer)),
    custom("inserted", Buffer.concat(inserted)),
  ]);
}

/**
 * Writes the starter and the rest into `destination`.
 * @param {{ folder: string, callGraph: string }} engine @param {string} destination
 */
export function splitEngine({ folder, callGraph }, destination) {
  const engine = readFileSync(join(folder, "tropiscope_bg.wasm"));
  const pieces = piecesOf(engine, keptFunctions(readFileSync(callGraph, "utf8")));
  const starter = Buffer.concat(pieces.map((piece) => piece.starter ?? piece.whole));
  writeFileSync(join(destination, "engine-starter.wasm"), starter);
  writeFileSync(join(destination, "engine-rest.wasm"), restOf(pieces));
}

/**
 * The bindings name the whole engine as their default, which the worker never uses. Without this
 * plugin Vite would copy that file into the site, and the service worker would download it.
 * @returns {import("vite").Plugin}
 */
export function withoutWholeEngine() {
  return {
    name: "without-whole-engine",
    enforce: "pre",
    transform: (code, id) =>
      id.endsWith("js/wasm/tropiscope.js")
        ? code.replace("new URL(", "new URL(/* @vite-ignore */ ")
        : undefined,
  };
}
