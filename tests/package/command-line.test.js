import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { after, test } from "node:test";
import { corpus, root } from "../../scripts/setup/shell.mjs";
import { CASES } from "../cases.js";
import { DIGITS, SYSTEM } from "../kaldi-system.js";

const program = join(root, "bin", "tropiscope.mjs");
const scratch = mkdtempSync(join(tmpdir(), "tropiscope-"));
after(() => rmSync(scratch, { recursive: true }));

function folderWith(files) {
  const folder = mkdtempSync(join(scratch, "files-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), text);
  }
  return folder;
}

function tropiscope(args, cwd) {
  return new Promise((resolve) =>
    execFile(process.execPath, [program, ...args], { cwd }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    ),
  );
}

for (const { name, verb = "decode", files, options = {}, right } of CASES)
  test(`the case “${name}”`, async () => {
    const folder = folderWith(files);
    const flags = Object.entries(options).flatMap(([flag, value]) => [`--${flag}`, String(value)]);
    // The crate's tests try many orders. Here the files are given as a folder, and in reverse.
    const hasFolders = Object.keys(files).some((file) => file.includes("/"));
    for (const paths of [["."], ...(hasFolders ? [] : [Object.keys(files).reverse()])]) {
      const { status, stdout, stderr } = await tropiscope(
        [verb, ...paths, ...flags, "--json"],
        folder,
      );
      assert.equal(status, right.refusal ? 1 : 0, stderr);
      if (right.refusal) {
        assert.ok(stderr.includes(right.refusal), stderr);
        continue;
      }
      const { results, rows, utterances } = JSON.parse(stdout);
      const facts = results ? results[0] : { ...rows[0], utterances };
      const { cost = facts.cost, ...exact } = right;
      assert.deepEqual(facts, { ...facts, ...(results && { status: "complete" }), ...exact });
      if (results) assert.ok(Math.abs(facts.cost - cost) < 1e-4, `${facts.cost} is not ${cost}`);
    }
  });

const RESCUE = { "m.txt": "0 1 a A 1\n0 2 a B 2\n1 3 b X 42\n2 3 b Y 3\n3\n", "in.txt": "a b\n" };

test("people get a line for each utterance, and warnings apart", async () => {
  const folder = folderWith({ ...RESCUE, "README.md": "Hello" });
  const { stdout, stderr } = await tropiscope(["decode", folder]);
  assert.equal(stdout, "in.txt: B Y  (cost 5)\n");
  assert.deepEqual(stderr.split("\n"), [
    "Model: m.txt. States: 4. Arcs: 4.",
    "Utterances: 1, from in.txt. Each is a string of symbols.",
    "Warning: README.md was not used.",
    "",
  ]);
  for (const beam of ["--theta=0.5", "--beam=0.5", "--kappa=1", "--max-active=1"])
    assert.equal((await tropiscope(["decode", folder, beam])).stdout, "in.txt: A X  (cost 43)\n");
});

test("a refusal goes to standard error, with status 1", async () => {
  const folder = folderWith({
    ...RESCUE,
    "n.txt": "0 1 a P\n1 2 b Q\n2\n",
    "bad.txt": "0 1 a a\n1 2 b b x\n2\n",
  });
  for (const [args, why] of [
    ["decode", /Name the files/],
    ["decode m.txt", /None of the files is an input/],
    ["decode absent.txt", /absent.txt: there is no such file/],
    ["decode bad.txt in.txt", /^bad.txt: Line 2/],
    ["decode m.txt n.txt in.txt", /m.txt as the model; or n.txt as the model[\s\S]*--role/],
    ["decode m.txt in.txt --theta wide", /--theta must be a number/],
    ["decode m.txt in.txt --theta=-1", /θ|theta/],
    ["decode m.txt in.txt --kind odds", /--kind must be one of/],
    ["decode m.txt in.txt --bean 3", /--bean.*--help/],
    ["m.txt --json", /--json is only for/],
  ]) {
    const { status, stdout, stderr } = await tropiscope(args.split(" "), folder);
    assert.deepEqual([status, stdout], [1, ""], args);
    assert.match(stderr, why);
  }
  const settled = await tropiscope(
    ["decode", "m.txt", "n.txt", "in.txt", "--role", "n.txt=model"],
    folder,
  );
  assert.equal(settled.stdout, "in.txt: P Q  (cost 0)\n");
});

test("--help and --version", async () => {
  assert.match((await tropiscope(["--help"])).stdout, /tropiscope decode FILE…/);
  const { version } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  assert.equal((await tropiscope(["--version"])).stdout, `${version}\n`);
});

test("the server gives out the site and its files, and nothing else", async (context) => {
  const cwd = folderWith({ ...RESCUE, "secret.txt": "secret" });
  const server = spawn(process.execPath, [program, "in.txt"], {
    cwd,
    env: { ...process.env, PORT: "0" },
  });
  context.after(() => server.kill());
  const { hostname, port } = new URL(/http\S+/.exec(await once(server.stdout, "data"))[0]);
  assert.equal(hostname, "127.0.0.1");
  const ask = async (path, headers = {}, method = "GET") => {
    const [response] = await once(
      request({ hostname, port, path, headers, method }).end(),
      "response",
    );
    return { status: response.statusCode, body: (await response.toArray()).join("") };
  };

  const base = /name="tropiscope-files" content="([^"]+)"/.exec((await ask("/")).body)[1];
  assert.equal((await ask(`/${base}names`)).body, '["in.txt"]');
  assert.equal((await ask(`/${base}0`, { Host: `localhost:${port}` })).body, "a b\n");
  for (const path of [
    "/secret.txt",
    `/${base}1`,
    `/${base}../../secret.txt`,
    "/../../package.json",
    "/%2e%2e/package/index.js",
    "/%",
    "/%00",
    "//",
  ])
    assert.doesNotMatch((await ask(path)).body, /secret|"version"|export/, path);
  for (const Host of ["example.test", `localhost.example.test:${port}`])
    assert.equal((await ask(`/${base}0`, { Host })).status, 403);
  assert.equal((await ask("/", {}, "POST")).status, 405);
  for (const Range of ["bytes=9-1", "bytes=-", "bytes=a-b"])
    assert.equal((await ask("/index.html", { Range })).status, 200);
});

test("tokens, scores and a language model are built into a recogniser", async () => {
  const folder = folderWith({
    "tokens.txt": "<blank>\n|\na\nb",
    "out.csv": ".1,.1,.7,.1\n.3,.5,.1,.1\n.1,.1,.1,.7",
    lm: "\\data\\\nngram 1=5\n\\1-grams:\n-0.5 a\n-0.5 b\n-1 ab\n-1 c\n0 </s>\n\\end\\",
  });
  const decode = async (...flags) =>
    JSON.parse((await tropiscope(["decode", folder, "--json", ...flags])).stdout);
  const { warnings, results } = await decode();
  assert.deepEqual(results[0].output, ["a", "b"]);
  assert.ok(Math.abs(results[0].cost - (Math.LN10 - Math.log(0.7 * 0.5 * 0.7))) < 1e-9);
  assert.match(warnings.join(), /1 word that cannot be spelled/);
  assert.equal((await decode("--word-penalty", "1")).results[0].text, "ab");
  const rewarded = await decode("--word-penalty", "-1", "--beam", "30");
  assert.ok(Math.abs(rewarded.results[0].cost - (results[0].cost - 2)) < 1e-9);
});

test("tune prints a table and a recommendation, or JSON", async () => {
  const folder = folderWith(SYSTEM);
  const { stdout } = await tropiscope(["tune", folder, "--thetas", "1,4"]);
  assert.match(stdout, /^ +4 +1 +33\.33% +0 +9 +1\.5 +1 +0 +0 +←$/m);
  assert.match(stdout, /Recommended: θ = 4\n.*narrowest θ/);
  const { rows, recommended } = JSON.parse(
    (await tropiscope(["tune", folder, "--thetas=1,inf", "--json"])).stdout,
  );
  assert.deepEqual([rows.map(({ theta }) => theta), recommended], [[1, null], 3]);

  for (const [args, message] of [
    [["--thetas", "2,x"], /must be a number, not “x”/],
    [["--theta", "2"], /--theta is not for “tropiscope tune”/],
    [["--role", "final.mdl=nothing"], /open final\.mdl with them/],
  ]) {
    const { status, stderr } = await tropiscope(["tune", folder, ...args]);
    assert.equal(status, 1);
    assert.match(stderr, message);
  }
});

test("tune takes --beam, and options for what counts as an error", async () => {
  const folder = folderWith({
    "tokens.txt": "<blk>\n▁go\n▁on",
    "u1.csv": ".1,.8,.1\n.1,.1,.8",
    text: "u1 <NOISE> go on!",
  });
  const errorsWith = async (...flags) => {
    const { stdout, stderr } = await tropiscope([
      "tune",
      folder,
      "--beam",
      "8",
      "--json",
      ...flags,
    ]);
    assert.match(
      stderr,
      /^Model: tokens.txt as the CTC vocabulary.*\n.*\nTranscripts: 1, from text/,
    );
    const { rows, kaldi, unit } = JSON.parse(stdout);
    assert.deepEqual([rows.length, kaldi], [1, null]);
    return [rows[0].wordErrors, rows[0].words, unit];
  };
  const dropping = ["--drop-punctuation", "--noise-words", "<NOISE>,<UNK>"];
  assert.deepEqual(await errorsWith(), [2, 3, "word"]);
  assert.deepEqual(await errorsWith(...dropping), [0, 2, "word"]);
  assert.deepEqual(await errorsWith(...dropping, "--unit", "character"), [0, 4, "character"]);
});

test("a folder may be deep, and have broken links and links to itself", async () => {
  const folder = folderWith({ "a/b/c/d/m.txt": RESCUE["m.txt"], "in.txt": RESCUE["in.txt"] });
  symlinkSync(folder, join(folder, "a", "top"));
  for (const name of ["gone1", "gone2"]) symlinkSync("nowhere", join(folder, name));
  const { stdout, stderr } = await tropiscope(["decode", folder]);
  assert.equal(stdout, "in.txt: B Y  (cost 5)\n");
  assert.match(stderr, /Broken links count as empty files: .*gone1 and 1 more/);
});

test("a broken link to a language model stops the run", async () => {
  const folder = folderWith({ "tokens.txt": "<blk>\n▁go\n▁on", "u.csv": ".1,.8,.1\n.1,.1,.8" });
  symlinkSync("nowhere", join(folder, "lm.arpa"));
  const { status, stderr } = await tropiscope(["decode", folder]);
  assert.equal(status, 1);
  assert.match(stderr, /Broken links.*lm.arpa: This is no ARPA model/s);
});

const digits = join(corpus, "../sets/kaldi-digits");
const withDigits = { skip: !existsSync(digits) && "There are no test sets." };
test("tune gives the digits set's figures", withDigits, async () => {
  const thetas = DIGITS.map(([theta]) => theta).join();
  const { stdout } = await tropiscope([
    "tune",
    digits,
    "--thetas",
    thetas,
    "--scale",
    "0.083333",
    "--json",
  ]);
  const { rows } = JSON.parse(stdout);
  for (const [at, [, wordErrors, searchErrors, survivors]] of DIGITS.entries()) {
    assert.deepEqual([rows[at].wordErrors, rows[at].searchErrors], [wordErrors, searchErrors]);
    assert.ok(Math.abs(rows[at].survivors / survivors - 1) < 0.001);
  }
});

test("--nbest lists alternatives, and --ctm gives words with their times", async () => {
  const folder = folderWith({ "m.txt": "0 1 a x\n0 1 a y 1\n1 2 b z\n2", "in.txt": "a b" });
  const outputOf = async (...flags) => (await tropiscope(["decode", folder, ...flags])).stdout;
  assert.equal(
    await outputOf("--nbest", "5"),
    "in.txt: x z  (cost 0)\n  1. x z  (cost 0, graph 0, scores 0)\n  2. y z  (cost 1, graph 1, scores 0)\n",
  );
  assert.equal(
    await outputOf("--ctm", "--frame-shift", "0.02"),
    "in 1 0.000 0.020 x 0.731\nin 1 0.020 0.020 z 1.000\n",
  );
  const [{ words, alternatives }] = JSON.parse(await outputOf("--nbest", "1", "--json")).results;
  assert.deepEqual([words.length, alternatives.length], [2, 1]);
  for (const flags of [
    ["--nbest", "x"],
    ["--frame-shift", "1"],
    ["--ctm", "--nbest", "2"],
  ])
    assert.notEqual((await tropiscope(["decode", folder, ...flags])).status, 0);
});

test("tune --weights prints the flags to decode with", async () => {
  const folder = folderWith(SYSTEM);
  const { stdout } = await tropiscope(["tune", folder, "--weights", "--kappa", "7"]);
  assert.match(stdout, /Decode with .* --kappa 7/);
  assert.match(stdout, /Kaldi: LMWT/);
  const flags = stdout.match(/Decode with (.*)/)[1].split(" ");
  assert.match((await tropiscope(["decode", folder, ...flags])).stdout, /^lost: yes/);
});
