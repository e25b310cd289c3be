// Two images side by side, and where their pixels differ.
// @ts-check

/** @typedef {{count: number, left: number, top: number, right: number, bottom: number, largest: number, x: number, y: number}} Changes */

const MOST_PIXELS = 4096 * 4096;
/** The longer side of the difference view, and the side of the part that is enlarged, in pixels. */
const MAP_SIZE = 480, CLOSE_UP = 21;
const MARK = "#e6007e";

/** @param {string} caption @param {Node | string} content */
const figure = (caption, content) => make("figure", make("figcaption.faint", caption), content);

/** @param {string?} before @param {string?} after */
function imagesView(before, after) {
  const [reference, actual] = [before, after].map((src, side) => (src ? Object.assign(new Image(), { src, alt: SIDES[side] }) : null));
  const row = make("div.images", figure(SIDES[0], reference ?? "none"), figure(SIDES[1], actual ?? "none"));
  const view = make("div", row), say = (/** @type {string} */ text) => view.append(make("p.pixels", text));
  if (!reference || !actual) return view;
  Promise.all([reference.decode(), actual.decode()]).then(
    () => showChanges([reference, actual], row, say),
    () => say("The browser cannot read one of the images."),
  );
  return view;
}

/** @param {HTMLImageElement[]} images @param {HTMLElement} row @param {(text: string) => void} say */
function showChanges(images, row, say) {
  const sizes = images.map((image) => `${image.naturalWidth} × ${image.naturalHeight}`);
  const width = Math.max(...images.map((image) => image.naturalWidth)), height = Math.max(...images.map((image) => image.naturalHeight));
  if (sizes[0] !== sizes[1]) say(`The reference is ${sizes[0]} pixels, and the actual image is ${sizes[1]}.`);
  if (!width || !height || width * height > MOST_PIXELS) return say("Images of this size are not compared pixel by pixel.");

  const scale = MAP_SIZE / Math.max(width, height), map = newCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  const marked = new Uint8Array(map.canvas.width * map.canvas.height);
  const changes = comparePixels(images, width, height, (x, y) => {
    marked[Math.floor(y * scale) * map.canvas.width + Math.floor(x * scale)] = 1;
  });
  if (!changes.count) return say("No pixel differs as the browser draws them: look at metadata, encoding, bit depth or later frames.");

  const { count, left, top, right, bottom, largest, x, y } = changes;
  drawMap(map, images[0], scale, marked, changes);
  const closeUps = images.map((image, side) => figure(`${SIDES[side]} around (${x}, ${y})`, closeUp(image, x, y)));
  row.append(figure("difference", map.canvas));
  row.after(make("div.images.close", ...closeUps));
  const place = count === 1 ? `at (${x}, ${y})` : `from (${left}, ${top}) to (${right}, ${bottom})`;
  say(`${counted(count)} of ${plural(width * height, "pixel")} ${count === 1 ? "differs" : "differ"}, ${place}, by up to ${largest} of 255.`);
}

/** @param {number} width @param {number} height */
function newCanvas(width, height) {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d", { willReadFrequently: true }));
  return Object.assign(context, { imageSmoothingEnabled: false });
}

/**
 * @param {HTMLImageElement[]} images @param {number} width @param {number} height
 * @param {(x: number, y: number) => void} found is told of each pixel that differs
 * @returns {Changes} their bounds, and the largest change in a channel with its place
 */
function comparePixels(images, width, height, found) {
  const [one, other] = images.map((image) => {
    const context = newCanvas(width, height);
    context.drawImage(image, 0, 0, image.naturalWidth, image.naturalHeight);
    return context.getImageData(0, 0, width, height).data;
  });
  const changes = { count: 0, left: width, top: height, right: 0, bottom: 0, largest: 0, x: 0, y: 0 };
  for (let pixel = 0; pixel < width * height; pixel++) {
    let change = 0;
    for (let at = pixel * 4; at < pixel * 4 + 4; at++) change = Math.max(change, Math.abs(one[at] - other[at]));
    if (!change) continue;
    const x = pixel % width, y = (pixel - x) / width;
    found(x, y);
    changes.count++;
    changes.left = Math.min(changes.left, x);
    changes.right = Math.max(changes.right, x);
    changes.top = Math.min(changes.top, y);
    changes.bottom = y;
    if (change > changes.largest) Object.assign(changes, { largest: change, x, y });
  }
  return changes;
}

/**
 * The reference, faded, with a mark wherever a pixel differs and a frame around them all.
 * @param {CanvasRenderingContext2D} map @param {HTMLImageElement} reference @param {number} scale
 * @param {Uint8Array} marked for each point of the map @param {Changes} changes
 */
function drawMap(map, reference, scale, marked, { left, top, right, bottom }) {
  const { width, height } = map.canvas, margin = 10;
  map.fillStyle = "white";
  map.fillRect(0, 0, width, height);
  Object.assign(map, { globalAlpha: 0.25, imageSmoothingEnabled: scale < 1 });
  map.drawImage(reference, 0, 0, reference.naturalWidth * scale, reference.naturalHeight * scale);
  Object.assign(map, { globalAlpha: 1, fillStyle: MARK, strokeStyle: MARK, lineWidth: 2 });
  // One pixel of a large image must not shrink to nothing.
  const dot = Math.max(4, Math.ceil(scale));
  marked.forEach((isMarked, at) => isMarked && map.fillRect(at % width, Math.floor(at / width), dot, dot));
  const [across, down] = [right - left, bottom - top].map((span) => span * scale + dot + 2 * margin);
  map.strokeRect(left * scale - margin, top * scale - margin, across, down);
}

/** @param {HTMLImageElement} image @param {number} x @param {number} y */
function closeUp(image, x, y) {
  const context = newCanvas(CLOSE_UP, CLOSE_UP), middle = (CLOSE_UP - 1) / 2;
  context.drawImage(image, middle - x, middle - y, image.naturalWidth, image.naturalHeight);
  return context.canvas;
}
