// A table along saturation, an isobar or an isotherm, with its plot and its text for a spreadsheet.

import { attempt, byId, element, formatNumber, isRefusal, Refusal, spaced, TABLES } from "./basics.mjs";
import { checked, fluidName, phaseTitle, propertyOrNaN, refusalText } from "./states.mjs";
import { fromSI, heading, perAmount, readQuantity, shownUnit } from "./units.mjs";

const MOST_ROWS = 1000;
const SAVED_DIGITS = 10;
// What is held and what varies, and the texts that stand for empty fields
const LINES = {
  saturation: { variable: "T", from: "0.8 K", to: "3.2 K", points: "13" },
  isobar: { fixed: "P", variable: "T", at: "1 bar", from: "1 K", to: "10 K", points: "19" },
  isotherm: { fixed: "T", variable: "P", at: "4 K", from: "0.5 bar", to: "10 bar", points: "20" },
};
const HELIUM4_SATURATION = { ...LINES.saturation, from: "1 K", to: "5 K", points: "21" };

export const lineOf = ({ table, fluid }) =>
  table === "saturation" && fluid === "Helium4" ? HELIUM4_SATURATION : LINES[table];

const SIDE_TITLES = { liquid: "Liquid", vapour: "Vapour", bubble: "Bubble point", dew: "Dew point" };

/** `key` is per kilogram, and `shownKey` is as chosen. Along saturation, `Q` says which of a row's states it reads. */
function columnsOf(settings) {
  const isMixture = settings.fluid === "mixture";
  const kind = settings.table !== "saturation" ? "isoline" : isMixture ? "mixture" : "pure";
  const columns = TABLES.columns[kind].map(({ key, Q = 0, side }) => {
    const [shownKey, { label }] = [perAmount(key, settings), TABLES.keys[key]];
    const title = side ? `${SIDE_TITLES[side]}: ${label.toLowerCase()}` : label;
    return { key, shownKey, Q, title, unit: shownUnit(shownKey, settings.units) };
  });
  const composition = { key: "x", title: "Mole fraction of helium-3", unit: shownUnit("x", []) };
  return isMixture ? [...columns, composition] : columns;
}

function stepsOf(settings, line) {
  const [from, to] = ["from", "to"].map((end) => readQuantity(line.variable, settings[end] || line[end]).value);
  const count = Number(settings.points || line.points);
  if (!(Number.isInteger(count) && count >= 2 && count <= MOST_ROWS)) {
    throw new Refusal(`The number of rows must be a whole number from 2 to ${MOST_ROWS}.`);
  }
  if (settings.log && !(from > 0 && to > 0)) throw new Refusal("Logarithmic steps need both ends to be above zero.");
  return spaced(from, to, count, settings.log);
}

/** A row with no answer keeps its place and its inputs, and its remark gives the reason. */
function rowOf(states, columns, settings) {
  const outcomes = states.map((state) => attempt(() => checked(state)));
  const refusal = outcomes.find(isRefusal);
  return {
    values: columns.map(({ key, shownKey, Q }) =>
      key === "x" ? readQuantity("x", settings.x).value : propertyOrNaN(shownKey, states[Q]),
    ),
    remark: refusal ? refusalText(refusal, settings) : states.length === 1 ? phaseTitle(states[0]) : "",
  };
}

/** Its values are in SI units, and NaN where there is none. */
export function makeTable(settings) {
  const [line, fluid, columns] = [lineOf(settings), fluidName(settings.fluid, settings), columnsOf(settings)];
  const held = line.fixed
    ? [[line.fixed, readQuantity(line.fixed, settings.at || line.at).value]]
    : [0, 1].map((quality) => ["Q", quality]);
  const statesAt = (step) => held.map((input) => [line.variable, step, ...input, fluid]);
  const rows = stepsOf(settings, line).map((step) => rowOf(statesAt(step), columns, settings));
  return { columns, rows, remarks: line.fixed ? "Phase" : "Remark" };
}

/** The header, and then the rows. */
function textsOf({ columns, rows, remarks }, digits) {
  const cell = (value, i) => (Number.isNaN(value) ? "" : formatNumber(fromSI(value, columns[i].unit), digits));
  const texts = [
    [...columns.map(({ title, unit }) => heading(title, unit)), remarks],
    ...rows.map(({ values, remark }) => [...values.map(cell), remark]),
  ];
  return rows.some(({ remark }) => remark) ? texts : texts.map((row) => row.slice(0, -1));
}

/** No cell holds the user's own text, so none can be a formula. */
export function asText(table, separator) {
  const quoted = (cell) => (cell.includes(separator) ? `"${cell}"` : cell);
  const lines = textsOf(table, SAVED_DIGITS).map((row) => row.map(quoted).join(separator));
  return `${lines.join("\r\n")}\r\n`;
}

export function showTable(table) {
  const [header, ...rows] = textsOf(table);
  const cell = (tag, text, i) => element(tag, i < table.columns.length ? {} : { className: "remark" }, text);
  const withUnitBelow = (title) => title.replace(/ (\[.*\])$/, (_, unit) => `\n${unit.replaceAll(" ", "\u00a0")}`);
  byId("rows").replaceChildren(
    element("thead", {}, element("tr", {}, ...header.map((title, i) => cell("th", withUnitBelow(title), i)))),
    element("tbody", {}, ...rows.map((row) => element("tr", {}, ...row.map((text, i) => cell("td", text, i))))),
  );
}

/** The keys that can be plotted. */
export function plottable(table, settings) {
  const { fixed, variable } = lineOf(settings);
  return [...new Set(table.columns.map(({ key }) => key))].filter((key) => ![fixed, variable, "x"].includes(key));
}

export function tablePicture({ columns, rows }, settings, plotted) {
  const values = (column) => rows.map((row) => row.values[columns.indexOf(column)]);
  const along = columns.find(({ key }) => key === lineOf(settings).variable);
  const drawn = columns.filter(({ key }) => key === plotted);
  const isPositive = drawn.flatMap(values).every((value) => !(value <= 0));
  return {
    x: { title: along.title, unit: along.unit, isLog: settings.log },
    y: { title: TABLES.keys[plotted].label, unit: drawn[0].unit, isLog: settings.log && isPositive },
    lines: drawn.map((column) => ({ name: column.title, x: values(along), y: values(column), hasDots: true })),
  };
}
