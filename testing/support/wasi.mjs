// @ts-check
// Runs a WASI program, as a target runner: `node wasi.mjs PROGRAM ARGUMENTS…`. It gets the variables, the current
// folder under its own path, and a folder for temporary files.
import { readFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { WASI } from "node:wasi";

/** @type {string[]} */
const args = process.argv.slice(2);
/** @type {Record<string, string>} */
const preopens = { [process.cwd()]: process.cwd(), [tmpdir()]: tmpdir() };
/** @type {WASI} */
const wasi = new WASI({ version: "preview1", args, env: process.env, preopens, returnOnExit: true });
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), wasi.getImportObject());
process.exitCode = wasi.start(instance);
