// The properties of helium-3, helium-4 and their mixtures, in SI units. It is ready once it is imported.

const KERNEL = "@KERNEL@"; // the C library as WebAssembly, gzipped and in base 64
const NAME_BYTES = 256; // more than the library takes, so a name that is cut short here is still refused there
const MOST_NAMES = 4;
const ANSWER_BYTES = 1024;

async function loadKernel() {
  const characters = atob(KERNEL);
  const zipped = new Uint8Array(characters.length);
  for (let i = 0; i < zipped.length; i++) zipped[i] = characters.charCodeAt(i);
  const unzipped = new Blob([zipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  const { instance } = await WebAssembly.instantiate(await new Response(unzipped).arrayBuffer());
  instance.exports._initialize();
  return instance.exports;
}

const kernel = await loadKernel();
const nameSpace = kernel.malloc(MOST_NAMES * NAME_BYTES);
const answerSpace = kernel.malloc(ANSWER_BYTES);
const numberSpace = kernel.malloc(2 * Float64Array.BYTES_PER_ELEMENT);
const [encoder, decoder] = [new TextEncoder(), new TextDecoder()];
const givenWarnings = new Set();

export class He3Error extends Error {
  name = "He3Error";
}

/** Copies a name into one of the kernel's places for names, and returns its address. */
function nameAt(place, name) {
  if (typeof name !== "string" || name.includes("\0")) throw new TypeError(`Expected a name, not ${String(name)}`);
  const address = nameSpace + place * NAME_BYTES;
  const bytes = new Uint8Array(kernel.memory.buffer, address, NAME_BYTES);
  bytes[encoder.encodeInto(name, bytes.subarray(0, NAME_BYTES - 1)).written] = 0;
  return address;
}

/** WebAssembly would take null, "" or [] for 0. */
function checkedNumber(value) {
  if (typeof value !== "number") throw new TypeError(`Expected a number, not a value of type ${typeof value}`);
  return value;
}

function stateArguments(name1, value1, name2, value2, fluid) {
  return [nameAt(1, name1), checkedNumber(value1), nameAt(2, name2), checkedNumber(value2), nameAt(3, fluid)];
}

function answer() {
  const bytes = new Uint8Array(kernel.memory.buffer, answerSpace, ANSWER_BYTES);
  return decoder.decode(bytes.subarray(0, bytes.indexOf(0)));
}

function globalText(name) {
  kernel.get_global_param_string(nameAt(0, name), answerSpace, ANSWER_BYTES);
  return answer();
}

/** The last call's refusal, which the kernel then forgets. */
function lastRefusal() {
  const plain = globalText("plain_errstring");
  const message = globalText("errstring") || "Each input must be finite";
  return Object.assign(new He3Error(message), { plain: plain || message });
}

/** One published equation is known to be wrong, and says so. Only a name with a backend can be that one. */
function warnOnce(fluid) {
  const warning = fluid.includes("::") ? globalText("warnstring") : "";
  if (warning === "" || givenWarnings.has(warning)) return;
  console.warn(warning);
  givenWarnings.add(warning);
}

export const version = globalText("version");

export function PropsSI(output, ...state) {
  if (state.length === 1) state = ["", 0, "", 0, state[0]];
  const value = kernel.PropsSI(nameAt(0, output), ...stateArguments(...state));
  warnOnce(state[4]);
  if (!Number.isFinite(value)) throw lastRefusal();
  return value;
}

export function PhaseSI(...state) {
  kernel.PhaseSI(...stateArguments(...state), answerSpace, ANSWER_BYTES);
  const phase = answer();
  globalText("errstring"); // which forgets a refusal
  return phase;
}

export function uncertainty(output, ...state) {
  const results = [numberSpace, numberSpace + Float64Array.BYTES_PER_ELEMENT, answerSpace, ANSWER_BYTES];
  if (!kernel.he3_uncertainty(nameAt(0, output), ...stateArguments(...state), ...results)) {
    throw lastRefusal();
  }
  const [relative, absolute] = new Float64Array(kernel.memory.buffer, numberSpace, 2);
  return { relative, absolute, basis: answer() };
}
