// The table of one state's properties, for one fluid or for all three.

import { attempt, byId, element, formatNumber, isRefusal, TABLES } from "./basics.mjs";
import {
  checked,
  chosenState,
  FLUID_TITLES,
  phaseTitle,
  property,
  propertyOrNaN,
  refusalText,
  statedUncertainty,
} from "./states.mjs";
import { fromSI, perAmount, shownUnit, shownUnitsOf } from "./units.mjs";

const HAS_NO_NATURAL_ZERO = /^(T|Hmass|Hmolar)$/; // so that a percentage would mislead
const NEAR_A_TRANSITION = 2; // times its temperature
const ALWAYS_EXPECTED = /^(Cp|Cv|speed_of_sound|viscosity|conductivity)/;

const isEntropy = (key) => key === "Smass" || key === "Smolar";
const isEntropyFromZero = (state) => property("Smolar", state) === propertyOrNaN("Smolar_absolute", state);

function uncertaintyText(key, state, unit) {
  if ([state[0], state[2].split("|")[0]].includes(key)) return "given";
  if (isEntropy(key) && !isEntropyFromZero(state)) return "see the next row";
  const stated = attempt(() => statedUncertainty(isEntropy(key) ? `${key}_absolute` : key, state));
  if (isRefusal(stated)) return "no figure stated";
  const size = HAS_NO_NATURAL_ZERO.test(key)
    ? formatNumber(stated.absolute / unit.size, 2)
    : `${formatNumber(100 * stated.relative, 3)}\u00a0%`;
  return `±\u00a0${size}, ${stated.basis}`;
}

function hasValue(key, state) {
  const value = isRefusal(state) ? Number.NaN : propertyOrNaN(key, state);
  return !Number.isNaN(value) && value !== TABLES.absent[key];
}

/** Some keys belong to a line of the phase diagram, and matter only on it or near it. */
function deservesRow(key, state) {
  if (!hasValue(key, state)) return false;
  if (key.includes("melt")) return hasValue("solid_fraction", state);
  if (key.includes("vap") || key === "surface_tension") return hasValue("Q", state);
  if (key === "superfluid_temperature") return property("T", state) < NEAR_A_TRANSITION * property(key, state);
  return !(key.endsWith("_absolute") && isEntropyFromZero(state));
}

function valueCell(key, state, unit) {
  if (!hasValue(key, state)) return element("td", {}, "–");
  return element(
    "td",
    {},
    element("span", { className: "value" }, formatNumber(fromSI(property(key, state), unit))),
    element("small", {}, uncertaintyText(key, state, unit)),
  );
}

function unitCell(key, unit) {
  const units = shownUnitsOf(key);
  if (units.length === 1) return element("td", { className: "unit" }, unit.name);
  const options = units.map((each) => element("option", { selected: each === unit }, each.name));
  const choice = element("select", { id: `unit-${key}`, ariaLabel: `Unit of ${TABLES.keys[key].label}` }, ...options);
  return element("td", { className: "unit" }, choice);
}

function propertyRow(key, states, settings) {
  const unit = shownUnit(key, settings.units);
  const title = element("th", { scope: "row" }, TABLES.keys[key].label);
  const cells = states.map((state) => valueCell(key, state, unit));
  return element("tr", { id: `row-${key}` }, title, ...cells, unitCell(key, unit));
}

function showMissing(keys, columns, settings) {
  const items = columns.flatMap(({ title, state }) =>
    keys
      .filter((key) => ALWAYS_EXPECTED.test(key) && !isRefusal(state))
      .map((key) => [key, attempt(() => property(key, state))])
      .filter(([, value]) => isRefusal(value))
      .map(([key, why]) => element("li", {}, `${title}, ${TABLES.keys[key].label}. ${refusalText(why, settings)}`)),
  );
  byId("missing-reasons").replaceChildren(...items);
  byId("missing").hidden = items.length === 0;
}

/** Takes every number off the table. */
export function showOnlyRefusals(texts) {
  byId("refusals").replaceChildren(...texts.map((text) => element("p", {}, text)));
  byId("properties").replaceChildren();
  byId("missing").hidden = true;
}

export function showResults(settings) {
  const columns = (settings.compare ? Object.keys(FLUID_TITLES) : [settings.fluid]).map((fluid) => ({
    title: FLUID_TITLES[fluid],
    state: attempt(() => checked(chosenState(fluid, settings))),
  }));
  const refused = columns.filter(({ state }) => isRefusal(state));
  const reasons = refused.map(({ state }) => refusalText(state, settings));
  const isOneReason = refused.length === columns.length && new Set(reasons).size === 1;
  showOnlyRefusals(isOneReason ? [reasons[0]] : refused.map(({ title }, i) => `${title}: ${reasons[i]}`));
  if (refused.length === columns.length) return;

  const states = columns.map(({ state }) => state);
  const keys = TABLES.stateKeys.map((key) => perAmount(key, settings));
  const titles = ["Property", ...columns.map(({ title }) => title), "Unit"];
  const phases = states.map((state) => element("td", {}, isRefusal(state) ? "no answer" : phaseTitle(state)));
  byId("properties").replaceChildren(
    element("thead", {}, element("tr", {}, ...titles.map((title) => element("th", { scope: "col" }, title)))),
    element(
      "tbody",
      {},
      element(
        "tr",
        { id: "row-phase" },
        element("th", { scope: "row" }, "Phase"),
        ...phases,
        element("td", { className: "unit" }),
      ),
      ...keys
        .filter((key) => states.some((state) => deservesRow(key, state)))
        .map((key) => propertyRow(key, states, settings)),
    ),
  );
  showMissing(keys, columns, settings);
}
