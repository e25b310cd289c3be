// Where two matrices differ.
// @ts-check

/** The colour and the meaning of each sign of a picture. */
const LEVELS = new Map([
  [".", ["#dfe3e8", "agrees"]],
  ["x", ["#f2a0c8", "differs"]],
  ["#", [MARK, "differs by a tenth of the most or more"]],
  ["!", ["#1c2330", "NaN or infinity"]],
]);
/** The longer side of a picture, and the most that one cell takes, in pixels. */
const PICTURE_SIZE = 384, LARGEST_CELL = 24;

/** @param {Picture} picture */
function pictureView({ block_rows, block_columns, lines }) {
  const cell = Math.min(LARGEST_CELL, Math.floor(PICTURE_SIZE / Math.max(lines.length, lines[0].length)));
  const context = newCanvas(lines[0].length * cell, lines.length * cell), { canvas } = context, side = cell > 6 ? cell - 1 : cell;
  lines.forEach((line, row) => [...line].forEach((sign, column) => {
    context.fillStyle = LEVELS.get(sign)?.[0] ?? MARK;
    context.fillRect(column * cell, row * cell, side, side);
  }));
  canvas.onmousemove = ({ offsetX, offsetY }) => {
    const at = (/** @type {number} */ offset) => Math.floor((offset * canvas.width) / canvas.clientWidth / cell);
    canvas.title = `row ${at(offsetY) * block_rows}, column ${at(offsetX) * block_columns}`;
  };
  const key = [...LEVELS].filter(([sign]) => lines.some((line) => line.includes(sign))).map(([, [colour, meaning]]) => {
    const swatch = make("span", "■ ");
    swatch.style.color = colour;
    return make("span", swatch, meaning);
  });
  const blocks = block_rows * block_columns > 1 ? `; a cell is the worst of ${block_rows} × ${block_columns} elements` : "";
  return make("div.picture", figure(`where they differ, from the first element at the top left${blocks}`, canvas), make("p.faint", ...key));
}
