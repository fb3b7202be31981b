// Calls each function that `deep.rs` exports with deeper and deeper input. Each must accept some
// depth and refuse all beyond it. If the host's stack overflows, Node throws a RangeError.

const assert = require("node:assert");
const fs = require("node:fs");

const LEAST_ACCEPTED = 20;

const compiled = new WebAssembly.Module(fs.readFileSync(process.argv[2]));
const { exports: all } = new WebAssembly.Instance(compiled);
const cases = Object.entries(all).filter(([, value]) => typeof value === "function");
assert(cases.length > 0);

for (const [name, parses] of cases) {
  let levels = 0;
  while (parses(levels + 1)) levels += 1;
  console.log(`${name}: ${levels} levels parse`);
  assert(levels >= LEAST_ACCEPTED);
  for (const deeper of [levels + 2, 600, 100_000]) assert(!parses(deeper));
}
