// `node call.mjs MODULE` reads a list of [function, ...arguments] as JSON, and prints each one's value or error.
// The page's own modules need its tables, so a second argument may name a file that has them.

import { readFileSync } from "node:fs";
import { text } from "node:stream/consumers";
import { pathToFileURL } from "node:url";

const [modulePath, tablesPath] = process.argv.slice(2);
if (tablesPath) globalThis.document = { getElementById: () => ({ textContent: readFileSync(tablesPath, "utf8") }) };

const module = await import(pathToFileURL(modulePath));
const outcomes = JSON.parse(await text(process.stdin)).map(([name, ...inputs]) => {
  try {
    return typeof module[name] === "function" ? module[name](...inputs) : module[name];
  } catch (error) {
    return { error: error.name, message: error.message, plain: error.plain };
  }
});
console.log(JSON.stringify(outcomes));
