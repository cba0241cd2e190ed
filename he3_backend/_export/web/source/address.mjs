// The page's settings, as they stand after the # of its address.

import { lookUp, Refusal, TABLES } from "./basics.mjs";

const INPUTS = { name1: "T", value1: "4 K", name2: "P", value2: "1 bar" };
// Those that the address leaves out while they have these values
const OTHERS = {
  x: "0.1",
  phase: "",
  compare: false,
  per: "kg",
  units: [],
  diagram: "ts",
  table: "saturation",
  at: "",
  from: "",
  to: "",
  points: "",
  log: false,
  plot: "",
};
const CHOICES = {
  phase: ["", "liquid", "gas", "twophase", "solid", "solid_liquid"],
  compare: ["0", "1"],
  log: ["0", "1"],
  per: ["kg", "mol"],
  diagram: ["ts", "ph"],
  table: ["saturation", "isobar", "isotherm"],
};

export const defaultSettings = () => ({ fluid: "Helium3", ...INPUTS, ...OTHERS });

function unreadable(what) {
  return new Refusal(`The address has ${what}. Correct it, or start anew by changing an input on the page.`);
}

/** Unlike URLSearchParams, this keeps the + of 1e+5. */
function fieldsOf(hash) {
  try {
    const fields = hash.replace(/^#/, "").split("&");
    return fields.filter(Boolean).map((field) => field.split(/=(.*)/s, 2).map(decodeURIComponent));
  } catch {
    throw unreadable("a % that stands for no character");
  }
}

function readUnits(text) {
  const names = lookUp(TABLES.presets, text) ?? text.split(",");
  const known = Object.values(TABLES.units).flatMap((units) => units.map((unit) => unit.name));
  if (!names.every((name) => known.includes(name))) throw unreadable(`the unknown units “${text}”`);
  return names;
}

function readSetting(name, text) {
  if (name === "units") return readUnits(text);
  if (CHOICES[name]?.includes(text) === false) throw unreadable(`the unknown value “${text}” for ${name}`);
  return typeof OTHERS[name] === "boolean" ? text === "1" : text;
}

export function settingsOfAddress(hash) {
  const [given, inputs] = [{}, []];
  let fluid;
  for (const [name, text = ""] of fieldsOf(hash)) {
    if (name === "fluid") {
      fluid = lookUp(TABLES.fluids, text.toLowerCase().replaceAll("-", ""));
      if (!fluid) throw unreadable(`the unknown fluid “${text}”`);
    } else if (Object.hasOwn(OTHERS, name)) given[name] = readSetting(name, text);
    else if (Object.hasOwn(TABLES.inputSpellings, name)) inputs.push(TABLES.inputSpellings[name], text);
    else throw unreadable(`the unknown field “${name}”`);
  }
  if (inputs.length !== 0 && inputs.length !== 4) throw unreadable(`${inputs.length / 2} of the two inputs`);
  if (inputs.length > 0) [given.name1, given.value1, given.name2, given.value2] = inputs;
  if ("x" in given && fluid && fluid.fluid !== "mixture" && !given.compare) throw unreadable("an x for a pure fluid");
  return { ...defaultSettings(), ...(fluid ?? ("x" in given ? { fluid: "mixture" } : {})), ...given };
}

export function addressOf(settings) {
  const isWritten = (name) =>
    name === "x" ? settings.fluid === "mixture" || settings.compare : String(settings[name]) !== String(OTHERS[name]);
  const fields = [
    ["fluid", settings.fluid],
    [settings.name1, settings.value1],
    [settings.name2, settings.value2],
    ...Object.keys(OTHERS)
      .filter(isWritten)
      .map((name) => [name, settings[name] === true ? "1" : String(settings[name])]),
  ];
  const compact = (text) => text.trim().replace(/^([\d.]+) (?=[A-DF-Za-df-z])/, "$1"); // 4 K is 4K
  return `#${fields.map(([name, text]) => `${name}=${encodeURIComponent(compact(text))}`).join("&")}`;
}
