// What a user should know about a state that has an answer.

import { attempt, formatNumber, isRefusal, TABLES } from "./basics.mjs";
import { checked, chosenState, inWords, phaseTitle, property, propertyOrNaN } from "./states.mjs";

const SAME_DENSITY = 1e-6;

function aboutImposedPhase(state, fluid, settings) {
  const free = attempt(() => checked(chosenState(fluid, { ...settings, phase: "" })));
  if (isRefusal(free)) return undefined; // the imposed phase has made the choice
  return Math.abs(property("Dmolar", free) / property("Dmolar", state) - 1) < SAME_DENSITY
    ? "Imposing the phase changes nothing here."
    : `This state is metastable, which means that it will not last. With no imposed phase it is ${phaseTitle(free)}.`;
}

/** A measured temperature and pressure of boiling liquid rarely lie on the same side of the curve as the liquid. */
function aboutBoiling(state, settings) {
  const phase = phaseTitle(state);
  if (![settings.name1, settings.name2].every((name) => name === "T" || name === "P")) return undefined;
  if (!["gas", "liquid", "superfluid"].includes(phase)) return undefined;
  const T = property("T", state);
  const boiling = propertyOrNaN("T", ["P", property("P", state), "Q", Number(phase === "gas"), state.at(-1)]);
  if (!(Math.abs(T - boiling) < TABLES.nearBoiling * T)) return undefined;
  const distance = `${formatNumber(1e3 * Math.abs(T - boiling), 2)} mK`;
  return (
    `This is ${phase}, but only ${distance} from saturation, which at this pressure is at ` +
    `${inWords("T", boiling, settings)}. For the saturated liquid or vapour, make the vapour's share an input.`
  );
}

/** Undefined if there is nothing to say. */
export function remarkOn(state, fluid, settings) {
  return settings.phase ? aboutImposedPhase(state, fluid, settings) : aboutBoiling(state, settings);
}
