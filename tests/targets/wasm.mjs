// Runs a test binary built for wasm32-unknown-unknown. It has no output of its own: a failed test is a trap.
import { readFileSync } from "node:fs";
import { basename } from "node:path";

const path = process.argv[2];
const { instance } = await WebAssembly.instantiate(readFileSync(path));
const status = instance.exports.main(0, 0);
console.log(`${basename(path)}: ${status === 0 ? "ok" : "FAILED"}`);
process.exit(status);
