// Joins the form, the address and the results. The form holds every setting but the units.

import { addressOf, defaultSettings, settingsOfAddress } from "./address.mjs";
import { attempt, byId, element, isRefusal, TABLES } from "./basics.mjs";
import { Chart } from "./chart.mjs";
import { phasePicture, phPicture, pressureAt, tsPicture } from "./diagrams.mjs";
import { version } from "./he3.mjs";
import { clearResults, showResults } from "./results.mjs";
import { checked, chosenState, FLUID_TITLES, fluidName, property, refusalText } from "./states.mjs";
import { asText, lineOf, makeTable, plottable, showTable, tablePicture } from "./table.mjs";
import { absoluteUnit, perAmount, readQuantity, unitsOf, withUnit } from "./units.mjs";

const CLICKED_DIGITS = 5;
const PAUSE_MS = 60; // after an edit, before the slower parts are drawn
const fields = byId("form").elements;
const FIELD_NAMES = Object.keys(defaultSettings()).filter((name) => name !== "units");
const phaseChart = new Chart("phase-diagram", (T, p) => setInputs("T", T, "P", p));
const cycleChart = new Chart("cycle-diagram", setFromCycleDiagram);
const tableChart = new Chart("table-plot");
let units = [];
let pendingDrawing;

function readForm() {
  const read = (field) => (field.type === "checkbox" ? field.checked : field.value);
  return { ...Object.fromEntries(FIELD_NAMES.map((name) => [name, read(fields[name])])), units };
}

function writeForm(settings) {
  fields.plot.replaceChildren(element("option", { value: settings.plot })); // until the table lists its own
  for (const name of FIELD_NAMES) fields[name][fields[name].type === "checkbox" ? "checked" : "value"] = settings[name];
  units = settings.units;
}

function setInputs(name1, value1, name2, value2) {
  const typed = (key, value) => withUnit(value, absoluteUnit(key, units), CLICKED_DIGITS);
  writeForm({ ...readForm(), name1, name2, value1: typed(name1, value1), value2: typed(name2, value2), phase: "" });
  update();
}

function setFromCycleDiagram(x, y) {
  const settings = readForm();
  const key = perAmount(settings.diagram === "ts" ? "Smass" : "Hmass", settings);
  const p = settings.diagram === "ts" ? pressureAt(fluidName(settings.fluid, settings), y, key, x) : y;
  if (Number.isNaN(p))
    byId("click-note").textContent = "No state lies where you clicked, so the inputs are as they were.";
  else setInputs("P", p, key, x);
}

/** Empty unless the text is a bare number of something that has a unit. */
function unitNote(what, key, text) {
  const si = unitsOf(key)[0].name;
  return attempt(() => readQuantity(key, text)).hasUnit === false && si ? `With no unit, ${what} is in ${si}. ` : "";
}

function labelFields(settings) {
  byId("form").classList.toggle("compared", settings.compare);
  byId("composition").hidden = settings.fluid !== "mixture" && !settings.compare;
  for (const i of [1, 2]) {
    const [key, text] = [settings[`name${i}`], settings[`value${i}`]];
    byId(`note${i}`).textContent = unitNote("this", key, text);
    fields[`value${i}`].ariaInvalid = isRefusal(attempt(() => readQuantity(key, text)));
  }
  const line = lineOf(settings);
  byId("held").hidden = !line.fixed;
  byId("table-note").textContent =
    (line.fixed ? unitNote("“At”", line.fixed, settings.at) : "") +
    unitNote("“From”", line.variable, settings.from) +
    unitNote("“To”", line.variable, settings.to);
  for (const name of ["at", "from", "to", "points"]) fields[name].placeholder = line[name] ?? "";
  for (const title of document.querySelectorAll(".of-fluid")) title.textContent = FLUID_TITLES[settings.fluid];
}

function drawDiagrams(settings) {
  const fluid = attempt(() => fluidName(settings.fluid, settings));
  if (isRefusal(fluid)) {
    for (const chart of [phaseChart, cycleChart]) chart.clear();
    return;
  }
  const found = attempt(() => checked(chosenState(settings.fluid, settings)));
  const state = isRefusal(found) ? undefined : found;
  const mark = state && [property("T", state), property("P", state)];
  phaseChart.show(phasePicture(fluid, settings, mark), mark);
  cycleChart.show(...(settings.diagram === "ts" ? tsPicture : phPicture)(fluid, settings, state));
}

function clearTable(reason = "") {
  byId("table-refusal").textContent = reason;
  byId("rows").replaceChildren();
  byId("table-result").hidden = true;
  tableChart.clear();
}

function drawTable(settings) {
  const table = attempt(() => makeTable(settings));
  if (isRefusal(table)) return clearTable(refusalText(table, settings));
  const keys = plottable(table, settings);
  const plotted = keys.includes(settings.plot) ? settings.plot : keys[0];
  const option = (key, i) =>
    element("option", { value: i ? key : "", selected: key === plotted }, TABLES.keys[key].label);
  fields.plot.replaceChildren(...keys.map(option));
  byId("table-refusal").textContent = "";
  byId("table-result").hidden = false;
  showTable(table);
  tableChart.show(tablePicture(table, settings, plotted));
}

function show(settings) {
  const focused = document.activeElement.id;
  labelFields(settings);
  showResults(settings);
  if (focused.startsWith("unit-")) byId(focused)?.focus(); // that list has been made anew
  for (const id of ["copied", "click-note"]) byId(id).textContent = "";
  clearTimeout(pendingDrawing);
  byId("form").ariaBusy = true;
  pendingDrawing = setTimeout(() => {
    drawDiagrams(settings);
    drawTable(settings);
    byId("form").ariaBusy = false;
  }, PAUSE_MS);
}

function update() {
  const settings = readForm();
  show(settings);
  history.replaceState(null, "", addressOf(settings));
}

function showNothingBut(reason) {
  clearTimeout(pendingDrawing);
  clearResults(reason);
  clearTable();
  for (const chart of [phaseChart, cycleChart]) chart.clear();
  byId("form").ariaBusy = false;
}

function followAddress() {
  const settings = attempt(() => settingsOfAddress(location.hash));
  writeForm(isRefusal(settings) ? defaultSettings() : settings);
  if (!isRefusal(settings)) return show(settings);
  labelFields(defaultSettings());
  showNothingBut(settings.message);
}

function followEdit({ target }) {
  if (target.id.startsWith("unit-")) {
    const ofItsKind = unitsOf(target.id.slice("unit-".length)).map((unit) => unit.name);
    units = [...units.filter((name) => !ofItsKind.includes(name)), ...(target.selectedIndex ? [target.value] : [])];
  }
  if (target === fields.table) for (const name of ["at", "from", "to"]) fields[name].value = "";
  update();
}

async function copyTable() {
  try {
    await navigator.clipboard.writeText(asText(makeTable(readForm()), "\t"));
    byId("copied").textContent = "Copied. Paste it into a spreadsheet.";
  } catch {
    byId("copied").textContent = "This browser does not let the page copy. Save the table as CSV.";
  }
}

function saveTable() {
  const settings = readForm();
  const href = `data:text/csv;charset=utf-8,${encodeURIComponent(asText(makeTable(settings), ","))}`;
  element("a", { href, download: `${settings.fluid}-${settings.table}.csv` }).click();
}

for (const list of [fields.name1, fields.name2]) {
  list.append(...Object.entries(TABLES.inputs).map(([value, title]) => element("option", { value }, title)));
}
for (const button of document.querySelectorAll("[data-preset]")) {
  button.addEventListener("click", () => {
    units = TABLES.presets[button.dataset.preset];
    update();
  });
}
byId("version").textContent = version;
byId("form").addEventListener("input", followEdit);
byId("form").addEventListener("submit", (event) => event.preventDefault());
byId("copy").addEventListener("click", copyTable);
byId("save").addEventListener("click", saveTable);
addEventListener("hashchange", followAddress);
addEventListener("error", ({ error }) => error && showNothingBut(`The page has a fault, which is not yours: ${error}`));
byId("loading").remove();
byId("form").hidden = false;
followAddress();
