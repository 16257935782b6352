// Finds labels that are too small, cut off, or under something else: on canvases, in graphs and in text.

/** Runs before the page does. Each canvas keeps the words and rings of its last drawing. */
export function recordCanvases() {
  const context = CanvasRenderingContext2D.prototype;
  const after = (name, note) => {
    const original = context[name];
    context[name] = function (...given) {
      original.apply(this, given);
      note(this, ...given);
    };
  };
  const lineJoin = Object.getOwnPropertyDescriptor(context, "lineJoin");
  // Every drawing begins by setting it.
  Object.defineProperty(context, "lineJoin", {
    set(value) {
      lineJoin.set.call(this, value);
      this.canvas.drawn = { words: [], rings: [] };
    },
  });
  after("fillText", (own, text, x, y) => {
    const ink = own.measureText(text);
    own.canvas.drawn?.words.push({
      text,
      size: Number.parseFloat(/[\d.]+px/.exec(own.font)[0]),
      left: x - ink.actualBoundingBoxLeft,
      right: x + ink.actualBoundingBoxRight,
      top: y - ink.actualBoundingBoxAscent,
      bottom: y + ink.actualBoundingBoxDescent,
    });
  });
  after("beginPath", (own) => {
    own.circles = [];
  });
  after("arc", (own, x, y, radius) => own.circles?.push({ x, y, rx: radius, ry: radius }));
  after("stroke", (own) => own.canvas.drawn?.rings.push(...(own.circles ?? [])));
}

/** Runs in the page. It gives the faults, and how many labels it has looked at. */
export function inspectLabels() {
  const SMALLEST = 10.95;
  const faults = [];
  const counts = { canvas: 0, graph: 0, leftOut: 0 };
  const meet = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5;
  const crossesRim = ({ left, right, top, bottom }, { x, y, rx, ry }) => {
    const gap = (low, high, at) => Math.max(low - at, at - high, 0);
    return Math.hypot(gap(left, right, x) / rx, gap(top, bottom, y) / ry) < 0.97;
  };
  const isVisible = (element) =>
    element.checkVisibility({ visibilityProperty: true }) &&
    !element.closest(".visually-hidden, .katex-mathml") &&
    element.getClientRects().length > 0;

  function check(where, words, bounds) {
    words.forEach((word, at) => {
      const say = (fault) => faults.push(`${where}: “${word.text}” ${fault}`);
      if (word.size < SMALLEST) say(`is ${word.size.toFixed(1)} px`);
      const { left, top, right, bottom } = bounds;
      if (
        word.left < left - 1 ||
        word.top < top - 1 ||
        word.right > right + 1 ||
        word.bottom > bottom + 1
      )
        say("is cut off");
      for (const other of words.slice(0, at)) if (meet(word, other)) say(`is on “${other.text}”`);
    });
  }

  for (const canvas of [...document.querySelectorAll("canvas")].filter(isVisible)) {
    const { words = [], rings = [] } = canvas.drawn ?? {};
    const where = canvas.ariaLabel.split(/[;:,]/)[0];
    counts.canvas += words.length;
    check(where, words, { left: 0, top: 0, right: canvas.width, bottom: canvas.height });
    const isOwn = ({ left, right, top, bottom }, { x, y }) =>
      Math.hypot((left + right) / 2 - x, (top + bottom) / 2 - y) < 4;
    for (const word of words)
      if (rings.some((ring) => crossesRim(word, ring) && !isOwn(word, ring)))
        faults.push(`${where}: “${word.text}” is on a ring`);
  }

  const buttons = [...document.querySelectorAll("#view button.icon")].filter(isVisible);
  const isUnderButton = (box) =>
    buttons.some((button) => meet(box, button.getBoundingClientRect()));
  for (const graph of [...document.querySelectorAll("svg.graph")].filter(isVisible)) {
    const texts = [...graph.querySelectorAll("text:not(.flow *)")].filter(
      (text) => text.textContent,
    );
    const words = texts.filter(isVisible).map((text) => {
      const size = Number.parseFloat(getComputedStyle(text).fontSize) * text.getScreenCTM().a;
      const { left, right, top, height } = text.getBoundingClientRect();
      const [middle, state] = [top + height / 2, text.closest(".arc, .state")];
      const ink = { left, right, top: middle - 0.42 * size, bottom: middle + 0.42 * size };
      return { text: text.textContent, size, state, ...ink };
    });
    counts.graph += words.length;
    counts.leftOut += texts.filter(
      (text) => text.closest(".crowded") && !text.closest(".unbuilt"),
    ).length;
    check(graph.ariaLabel, words, graph.getBoundingClientRect());
    for (const body of [...graph.querySelectorAll(".body")].filter(isVisible)) {
      const box = body.getBoundingClientRect();
      const rim = {
        x: box.x + box.width / 2,
        y: box.y + box.height / 2,
        rx: box.width / 2 - 1,
        ry: box.height / 2 - 1,
      };
      for (const word of words.filter(({ state }) => state !== body.parentNode))
        if (crossesRim(word, rim)) faults.push(`${graph.ariaLabel}: “${word.text}” is on a state`);
    }
    for (const word of words.filter(isUnderButton))
      faults.push(`${graph.ariaLabel}: “${word.text}” is under a button`);
  }

  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const { data, parentElement } = walker.currentNode;
    const text = data.replaceAll("\u200b", "").trim();
    if (!text || parentElement.closest("svg") || !isVisible(parentElement)) continue;
    const size = Number.parseFloat(getComputedStyle(parentElement).fontSize);
    if (size < SMALLEST) faults.push(`“${text}” is ${size} px`);
    const range = document.createRange();
    range.selectNode(walker.currentNode);
    if (parentElement.closest(".panel-head") && [...range.getClientRects()].some(isUnderButton))
      faults.push(`“${text}” is under a button`);
  }
  return { faults, counts };
}
