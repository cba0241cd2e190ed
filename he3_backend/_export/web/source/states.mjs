// Asks the kernel, and puts its answers and refusals in the page's words.
// A state is the last five arguments of `PropsSI`: two names, each with its value, and the fluid.

import { attempt, isRefusal, Refusal, TABLES } from "./basics.mjs";
import { He3Error, PhaseSI, PropsSI, uncertainty } from "./he3.mjs";
import { readQuantity, shownUnit, withUnit } from "./units.mjs";

export const FLUID_TITLES = { Helium3: "Helium-3", Helium4: "Helium-4", mixture: "Mixture" };
const PHASE_TITLES = {
  twophase: "liquid and vapour",
  solid_liquid: "solid and liquid",
  supercritical: "supercritical fluid",
  supercritical_gas: "gas",
  supercritical_liquid: "liquid",
  critical_point: "critical point",
};

/** The kernel's name for one of the page's three fluids. */
export function fluidName(fluid, settings) {
  if (fluid !== "mixture") return `FULL::${fluid}`;
  const x = readQuantity("x", settings.x).value;
  if (!(x >= 0 && x <= 1)) throw new Refusal("The fraction of helium-3 must lie between 0 and 1, as in 0.1 or 10 %.");
  return `Helium3[${x}]&Helium4[${1 - x}]`;
}

export function chosenState(fluid, settings) {
  const { name1, name2, phase } = settings;
  const [value1, value2] = [readQuantity(name1, settings.value1).value, readQuantity(name2, settings.value2).value];
  const isSameProperty = name1[0] === name2[0]; // such as Dmass and Dmolar
  if (isSameProperty) throw new Refusal("Choose two different properties as inputs.");
  return [name1, value1, phase ? `${name2}|${phase}` : name2, value2, fluidName(fluid, settings)];
}

function refusing(call) {
  try {
    return call();
  } catch (error) {
    if (!(error instanceof He3Error)) throw error;
    const sentence = error.plain[0].toUpperCase() + error.plain.slice(1);
    throw Object.assign(new Refusal(sentence), { isFromKernel: true });
  }
}

export const property = (key, state) => refusing(() => PropsSI(key, ...state));

/** NaN if there is none. */
export function propertyOrNaN(key, state) {
  const value = attempt(() => property(key, state));
  return isRefusal(value) ? Number.NaN : value;
}

/** It throws if the inputs name no state. Asking for an input would only give it back. */
export function checked(state) {
  property("Z", state);
  return state;
}

export const statedUncertainty = (key, state) => refusing(() => uncertainty(key, ...state));

export function phaseTitle(state) {
  const phase = PhaseSI(...state);
  const [hcp, superfluid] = [propertyOrNaN("hcp_fraction", state), propertyOrNaN("superfluid_phase", state)];
  const title = PHASE_TITLES[phase] ?? phase;
  if (hcp >= 0) return `${title} (${{ 0: "bcc", 1: "hcp" }[hcp] ?? "bcc and hcp"})`;
  if (superfluid > 0) return `superfluid ${superfluid === 1 ? "A" : "B"}`;
  if (propertyOrNaN("x_dilute", state) >= 0) return phase === "twophase" ? "two liquids and vapour" : "two liquids";
  const quality = propertyOrNaN("Q", state);
  const liquid = propertyOrNaN("superfluid_fraction", state) > 0 ? "superfluid" : "liquid";
  if (quality === 0 || quality === 1) return `saturated ${quality === 0 ? liquid : "vapour"}`;
  return title === "liquid" ? liquid : title;
}

/** A temperature or a pressure in the chosen unit, with no long row of zeros. */
export function inWords(key, value, settings) {
  const unit = shownUnit(key, settings.units);
  return withUnit(value, unit.name === "Pa" && value >= 1e6 ? shownUnit(key, ["MPa"]) : unit);
}

export function refusalText(refusal, settings) {
  if (!refusal.isFromKernel) return refusal.message;
  const figure = new RegExp(`(${TABLES.numberPattern}) (K|Pa)\\b`, "g");
  return refusal.message.replace(figure, (_, digits, si) => inWords(si === "K" ? "T" : "P", Number(digits), settings));
}
