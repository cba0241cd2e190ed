// The pictures of the phase diagram, and of the T-s and p-h diagrams.

import { spaced, TABLES } from "./basics.mjs";
import { property, propertyOrNaN } from "./states.mjs";
import { absoluteUnit, perAmount, withUnit } from "./units.mjs";

const POINTS = 80;
const HALVINGS = 40;
const ISOBARS_PA = [1e3, 1e4, 1e5, 3e5, 1e6, 3e6, 1e7];
const ISOTHERM_SHARES = [0.2, 0.3, 0.4, 0.6, 0.8, 1]; // of the warmest
const COLDEST_DOME_K = 0.1;
const COLDEST_SHOWN_K = { Helium3: 1e-4, Helium4: 0.05, mixture: 0.005 };
const THINNEST_LIQUID_MOL_M3 = 1e4;
const ABOVE_EVERY_LAMBDA_K = 3; // the lambda temperature depends on the pressure alone, so any state gives it
const CLICK_TOLERANCE = 0.01;

function axis(key, settings, range, isLog = false) {
  return { title: TABLES.keys[key].label, unit: absoluteUnit(key, settings.units), range, isLog };
}

/** Where a test that holds at `low` stops holding, by halving the logarithm. */
function edgeOf(holds, low, high) {
  for (let i = 0; i < HALVINGS; i++) {
    const middle = Math.sqrt(low * high);
    [low, high] = holds(middle) ? [middle, high] : [low, middle];
  }
  return low;
}

/** By whole decades, so that a small change of state draws nothing anew. */
function widened([low, high], value) {
  if (!(value > 0) || (value >= low && value <= high)) return [low, high];
  const decade = Math.log10(value);
  return [Math.min(low, 10 ** Math.floor(decade - 0.05)), Math.max(high, 10 ** Math.ceil(decade + 0.05))];
}

/** Closer together towards the critical point. */
function boilingTemperatures(fluid) {
  const critical = property("T_critical", [fluid]);
  return spaced(1, 0.01, POINTS).map((share) => critical - (critical - COLDEST_DOME_K) * share ** 2);
}

/** The pure fluids' lines come with the page, but these depend on the composition. */
function mixtureLines(fluid) {
  const atPressure = (key, T, p) => propertyOrNaN(key, ["T", T, "P", p, fluid]);
  const boiling = boilingTemperatures(fluid);
  const saturation = (Q) => boiling.map((T) => propertyOrNaN("P", ["T", T, "Q", Q, fluid]));
  const liquid = spaced(10, 3e6, POINTS, true);
  const ifLiquid = (T, p) =>
    atPressure("Dmolar", T, p) > THINNEST_LIQUID_MOL_M3 && atPressure("Q", T, p) < 0 ? T : Number.NaN;
  const separation = (p) => {
    const separates = (T) => atPressure("x_dilute", T, p) >= 0;
    return separates(0.005) ? ifLiquid(edgeOf(separates, 0.005, 1), p) : Number.NaN;
  };
  const lambda = (p) => ifLiquid(atPressure("lambda_temperature", ABOVE_EVERY_LAMBDA_K, p), p);
  const highest = (T) => edgeOf((p) => atPressure("Z", T, p) > 0, 5e5, 2e8); // from above the critical pressure
  const all = spaced(0.005, 30, 2 * POINTS, true);
  return [
    { name: "bubble points", x: boiling, y: saturation(0) },
    { name: "end of the model", x: all, y: all.map(highest) },
    { name: "lambda line", x: liquid.map(lambda), y: liquid },
    { name: "two liquids to its left", x: liquid.map(separation), y: liquid },
    { name: "dew points", x: boiling, y: saturation(1) },
  ];
}

let lastMixture = {};

function linesAndLabels(fluid, settings) {
  if (settings.fluid !== "mixture") return TABLES.phaseDiagrams[settings.fluid];
  if (lastMixture.fluid !== fluid) lastMixture = { fluid, lines: mixtureLines(fluid) };
  return { lines: lastMixture.lines };
}

export function phasePicture(fluid, settings, mark) {
  return {
    x: axis("T", settings, widened([COLDEST_SHOWN_K[settings.fluid], 20], mark?.[0]), true),
    y: axis("P", settings, widened([10, 3e7], mark?.[1]), true),
    ...linesAndLabels(fluid, settings),
  };
}

function lineThrough(name, states, xKey, yKey) {
  const [x, y] = [xKey, yKey].map((key) => states.map((state) => propertyOrNaN(key, state)));
  return { name, x, y };
}

const guide = (...line) => ({ ...lineThrough(...line), isGuide: true });

/** Up the liquid's side and down the vapour's. */
function dome(fluid, xKey, yKey) {
  const side = (Q) => boilingTemperatures(fluid).map((T) => ["T", T, "Q", Q, fluid]);
  return lineThrough("saturation", [...side(0), ...side(1).reverse()], xKey, yKey);
}

/** A range that holds the values, with a margin. */
function around(values) {
  const known = values.filter(Number.isFinite);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  return [low - 0.08 * (high - low), high + 0.08 * (high - low)];
}

const holding = (range, value) => (value < range[0] || value > range[1] ? around([...range, value]) : range);

/** It doubles until the state is below it. */
const warmestShown = (T) => 10 * 2 ** Math.max(0, Math.ceil(Math.log2((T ?? 1) / 10)));

/** The states of an isobar or an isotherm, with the two at which it boils. `variable` changes along it. */
function isoline(fluid, fixed, value, variable, steps) {
  const boiling = (variable === "T" ? [0, 1] : [1, 0]).map((Q) => [fixed, value, "Q", Q, fluid]);
  return [...steps.map((step) => [fixed, value, variable, step, fluid]), ...boiling]
    .map((state) => ({ state, place: propertyOrNaN(variable, state) }))
    .filter(({ place }) => place >= steps[0])
    .sort((a, b) => a.place - b.place)
    .map(({ state }) => state);
}

/** `state` may be undefined. */
export function tsPicture(fluid, settings, state) {
  const key = perAmount("Smass", settings);
  const mark = state && [property(key, state), property("T", state)];
  const warmest = warmestShown(mark?.[1]);
  const steps = spaced(0.05, Math.min(warmest, property("T_max", [fluid])), 2 * POINTS, true);
  const isobars = ISOBARS_PA.map((p) => guide("isobars", isoline(fluid, "P", p, "T", steps), key, "T"));
  const chosen = absoluteUnit("P", settings.units);
  const unit = chosen.size < 1e3 ? absoluteUnit("P", ["bar"]) : chosen; // a small unit makes the labels too long
  const labels = isobars.map(({ x, y }, i) => {
    const at = y.length - 3 - 3 * (i % 4); // at different heights, so that they do not collide
    return { x: x[at], y: y[at], text: withUnit(ISOBARS_PA[i], unit, 3) };
  });
  const range = holding(around(isobars.flatMap(({ x }) => x)), mark?.[0]);
  const axes = { x: axis(key, settings, range), y: axis("T", settings, [0, warmest]) };
  return [{ ...axes, lines: [...isobars, dome(fluid, key, "T")], labels }, mark];
}

export function phPicture(fluid, settings, state) {
  const key = perAmount("Hmass", settings);
  const mark = state && [property(key, state), property("P", state)];
  const warmest = Math.min(warmestShown(state && property("T", state)), property("T_max", [fluid]));
  const pressures = widened([1e3, 1e7], mark?.[1]);
  const temperatures = ISOTHERM_SHARES.map((share) => share * warmest);
  const steps = spaced(...pressures, 2 * POINTS, true);
  const isotherms = temperatures.map((T) => guide("isotherms", isoline(fluid, "T", T, "P", steps), key, "P"));
  const labels = isotherms.map(({ x, y }, i) => {
    const at = 8 + 10 * (i % 2); // low down, at two heights
    return { x: x[at], y: y[at], text: withUnit(temperatures[i], absoluteUnit("T", settings.units), 3) };
  });
  const lines = [...isotherms, dome(fluid, key, "P")];
  const range = holding(around(lines.flatMap(({ x }) => x)), mark?.[0]);
  return [{ x: axis(key, settings, range), y: axis("P", settings, pressures, true), lines, labels }, mark];
}

/**
 * Temperature and entropy often name two states, and the mixture does not take them. So a click sets the pressure.
 * It is NaN if no state is there.
 */
export function pressureAt(fluid, T, entropyKey, entropy) {
  const hasMore = (p) => propertyOrNaN(entropyKey, ["T", T, "P", p, fluid]) > entropy;
  const p = edgeOf(hasMore, 1e-100, property("P_max", [fluid]));
  const found = propertyOrNaN("T", ["P", p, entropyKey, entropy, fluid]);
  return Math.abs(found / T - 1) < CLICK_TOLERANCE ? p : Number.NaN;
}
