// The table of one state's properties, for one fluid or for all three.

import { attempt, byId, element, formatNumber, isRefusal, TABLES } from "./basics.mjs";
import { remarkOn } from "./remarks.mjs";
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

const NEAR_A_TRANSITION = 2; // times its temperature
const ALWAYS_EXPECTED = ["Cpmass", "Cvmass", "speed_of_sound", "viscosity", "conductivity"];
const OF_BOILING = ["Hvapmass", "Hvapmolar", "surface_tension"];
const OF_MELTING = ["Hmeltmass", "Hmeltmolar", "Vmeltmass", "Vmeltmolar"];

const isEntropy = (key) => key === "Smass" || key === "Smolar";
const isEntropyFromZero = (state) => property("Smolar", state) === propertyOrNaN("Smolar_absolute", state);

function uncertaintyText(key, state, unit) {
  if ([state[0], state[2].split("|")[0]].includes(key)) return "given";
  if (isEntropy(key) && !isEntropyFromZero(state)) return "see the next row";
  const stated = attempt(() => statedUncertainty(isEntropy(key) ? `${key}_absolute` : key, state));
  if (isRefusal(stated)) return "no figure stated";
  const isAbsolute = TABLES.withAbsoluteUncertainty.includes(key) || unit.zero !== 0;
  const size = isAbsolute
    ? formatNumber(stated.absolute / unit.size, 2)
    : `${formatNumber(100 * stated.relative, 3)}\u00a0%`;
  return `±\u00a0${size}, ${stated.basis}`;
}

const isOneLiquid = (state) => /^(saturated )?(liquid|superfluid( A| B)?)$/.test(phaseTitle(state));

function hasValue(key, state) {
  // That key takes the overall composition, which is the liquid's only if there is nothing else.
  if (isRefusal(state) || (key === "superfluid_temperature" && !isOneLiquid(state))) return false;
  const value = propertyOrNaN(key, state);
  return !Number.isNaN(value) && value !== TABLES.absent[key];
}

/** Some keys belong to a line of the phase diagram, and matter only on it or near it. */
function deservesRow(key, state) {
  if (!hasValue(key, state)) return false;
  if (OF_MELTING.includes(key)) return hasValue("solid_fraction", state) && property("solid_fraction", state) < 1;
  if (OF_BOILING.includes(key)) return hasValue("Q", state);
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

function phaseRow(states) {
  const phases = states.map((state) => element("td", {}, isRefusal(state) ? "no answer" : phaseTitle(state)));
  const [title, noUnit] = [element("th", { scope: "row" }, "Phase"), element("td", { className: "unit" })];
  return element("tr", { id: "row-phase" }, title, ...phases, noUnit);
}

function showProperties(columns, settings) {
  const states = columns.map(({ state }) => state);
  const titles = ["Property", ...columns.map(({ title }) => title), "Unit"];
  const rows = TABLES.stateKeys
    .map((key) => perAmount(key, settings))
    .filter((key) => states.some((state) => deservesRow(key, state)))
    .map((key) => propertyRow(key, states, settings));
  byId("properties").replaceChildren(
    element("thead", {}, element("tr", {}, ...titles.map((title) => element("th", { scope: "col" }, title)))),
    element("tbody", {}, phaseRow(states), ...rows),
  );
}

function showMissing(answered, settings) {
  const items = answered.flatMap(({ title, state }) =>
    ALWAYS_EXPECTED.map((key) => [key, attempt(() => property(key, state))])
      .filter(([, value]) => isRefusal(value))
      .map(([key, why]) => element("li", {}, `${title}, ${TABLES.keys[key].label}. ${refusalText(why, settings)}`)),
  );
  byId("missing-reasons").replaceChildren(...items);
  byId("missing").hidden = items.length === 0;
}

/** `texts` has one for each column, or undefined. A text names its fluid, unless they all have the same. */
function showTexts(id, columns, texts) {
  const named = columns.flatMap(({ title }, i) => (texts[i] ? [`${title}: ${texts[i]}`] : []));
  const isOneForAll = texts[0] && texts.every((text) => text === texts[0]);
  byId(id).replaceChildren(...(isOneForAll ? [texts[0]] : named).map((text) => element("p", {}, text)));
}

/** Takes every number off the table. */
export function clearResults(reason) {
  byId("refusals").replaceChildren(...(reason ? [element("p", {}, reason)] : []));
  for (const id of ["remarks", "properties"]) byId(id).replaceChildren();
  byId("missing").hidden = true;
}

export function showResults(settings) {
  clearResults();
  const columns = (settings.compare ? Object.keys(FLUID_TITLES) : [settings.fluid]).map((fluid) => ({
    fluid,
    title: FLUID_TITLES[fluid],
    state: attempt(() => checked(chosenState(fluid, settings))),
  }));
  const reasons = columns.map(({ state }) => (isRefusal(state) ? refusalText(state, settings) : undefined));
  const remarks = columns.map(({ state, fluid }) => (isRefusal(state) ? undefined : remarkOn(state, fluid, settings)));
  showTexts("refusals", columns, reasons);
  showTexts("remarks", columns, remarks);
  const answered = columns.filter(({ state }) => !isRefusal(state));
  if (answered.length > 0) showProperties(columns, settings);
  showMissing(answered, settings);
}
