"use strict";
// Only the rows in sight exist as elements, so a tree may be of any size and depth.
const ROW_HEIGHT = 22, INDENT = 14, DEEPEST_INDENT = 20, EXCERPT = 80;
// Browsers cap the height of an element. A taller tree scrolls by more than a pixel for each pixel.
const TALLEST = 8e6;

const [textPane, treePane, rows, cursor, place] = ["text", "tree", "rows", "cursor", "place"].map(id => document.getElementById(id));
const { types, nodes } = JSON.parse(document.getElementById("data").textContent);
const count = nodes.length / 4;
const typeOf = i => types[nodes[4 * i]], depthOf = i => nodes[4 * i + 1];
const startOf = i => nodes[4 * i + 2], endOf = i => nodes[4 * i + 3];
const hasChildren = i => i + 1 < count && depthOf(i + 1) > depthOf(i);

const parents = new Int32Array(count);
for (let i = 0, path = []; i < count; i++) {
  path[depthOf(i)] = i;
  parents[i] = path[depthOf(i) - 1] ?? -1;
}

// The pieces of the input's text, and the offset at which each starts.
const pieces = [], offsets = [], offsetOfPiece = new Map();
let text = "";
for (const walker = document.createTreeWalker(textPane, NodeFilter.SHOW_TEXT); walker.nextNode();) {
  const piece = walker.currentNode;
  if (piece.parentElement.classList.contains("message")) continue;
  pieces.push(piece);
  offsets.push(text.length);
  offsetOfPiece.set(piece, text.length);
  text += piece.data;
}

// Returns the last index below length whose key is at most value.
function lastAtMost(length, key, value) {
  let low = 0, high = length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (key(middle) <= value) low = middle; else high = middle;
  }
  return low;
}

function pointAt(offset, isEnd) {
  const i = lastAtMost(pieces.length, i => offsets[i], isEnd ? offset - 1 : offset);
  return [pieces[i], offset - offsets[i]];
}

function rangeOf(start, end) {
  const range = new Range();
  range.setStart(...pointAt(start, false));
  range.setEnd(...pointAt(end, end > start));
  return range;
}

function lineAt(offset) {
  let line = pointAt(offset, false)[0].parentElement.closest(".line");
  while (!line.dataset.n) line = [...line.parentElement.previousElementSibling.querySelectorAll(".line")].at(-1);
  return line.dataset.n;
}

const folded = new Set();
let visible = [], selected = -1, marked = -1;

function listVisible() {
  visible = [];
  for (let i = 0, hideBelow = Infinity; i < count; i++) {
    if (depthOf(i) > hideBelow) continue;
    hideBelow = folded.has(i) ? depthOf(i) : Infinity;
    visible.push(i);
  }
  rows.style.height = Math.min(visible.length * ROW_HEIGHT, TALLEST) + "px";
}

const rowOf = node => lastAtMost(visible.length, i => visible[i], node);

function scrollScale() {
  const height = visible.length * ROW_HEIGHT, frame = treePane.clientHeight - 12;
  return height > TALLEST ? (height - frame) / (TALLEST - frame) : 1;
}

function element(tag, className, content) {
  return Object.assign(document.createElement(tag), { className, textContent: content });
}

function makeRow(node, level) {
  const row = element("div", "row", ""), type = typeOf(node), end = Math.min(endOf(node), startOf(node) + EXCERPT);
  row.id = "node-" + node;
  row.dataset.node = node;
  row.setAttribute("role", "treeitem");
  row.setAttribute("aria-level", depthOf(node) + 1);
  row.setAttribute("aria-selected", node === selected);
  if (hasChildren(node)) row.setAttribute("aria-expanded", !folded.has(node));
  row.classList.toggle("marked", node === marked);
  row.style.paddingLeft = 6 + INDENT * level + "px";
  const excerpt = text.slice(startOf(node), end).replaceAll("\n", "\\n").replaceAll("\t", "\\t");
  row.append(element("span", "fold", ""), element("span", "name " + type.class, type.name),
    element("span", "excerpt", `"${excerpt}${end < endOf(node) ? "…" : '"'}`));
  if (type.anchor) row.append(Object.assign(element("a", "", "diagram"), { href: "#" + type.anchor, tabIndex: -1 }));
  return row;
}

function drawRows() {
  const top = treePane.scrollTop * scrollScale(), first = Math.max(Math.floor(top / ROW_HEIGHT) - 1, 0);
  const shown = visible.slice(first, first + Math.ceil(innerHeight / ROW_HEIGHT) + 2), depths = shown.map(depthOf);
  // Deep in a tree, the indentation that all the rows in sight share is left out.
  const shift = Math.min(Math.min(...depths), Math.max(Math.max(...depths) - DEEPEST_INDENT, 0));
  rows.replaceChildren(...shown.map((node, i) => {
    const row = makeRow(node, Math.min(depths[i] - shift, 2 * DEEPEST_INDENT));
    row.style.top = (first + i) * ROW_HEIGHT - top + treePane.scrollTop + "px";
    return row;
  }));
}

function mark(node) {
  if (node === marked) return;
  marked = node;
  for (const row of rows.children) row.classList.toggle("marked", Number(row.dataset.node) === node);
  CSS.highlights?.delete("node");
  cursor.hidden = true;
  place.textContent = "";
  if (node < 0 || pieces.length === 0) return;
  const start = startOf(node), end = endOf(node), range = rangeOf(start, end);
  const from = lineAt(start), to = lineAt(Math.max(end - 1, start));
  place.textContent = typeOf(node).name + (from === to ? `, line ${from}` : `, lines ${from} to ${to}`);
  if (CSS.highlights) CSS.highlights.set("node", new Highlight(range));
  else getSelection().setBaseAndExtent(range.startContainer, range.startOffset, range.endContainer, range.endOffset);
  // An empty match or a line break has no width to mark.
  if (end === start || end === start + 1 && text[start] === "\n") {
    const at = rangeOf(start, start).getBoundingClientRect(), pane = textPane.getBoundingClientRect();
    cursor.style.left = at.left - pane.left + textPane.scrollLeft + "px";
    cursor.style.top = at.top - pane.top + textPane.scrollTop - 1 + "px";
    cursor.hidden = false;
  }
}

function revealText(node) {
  if (pieces.length === 0) return;
  const start = startOf(node), pane = textPane.getBoundingClientRect();
  const at = rangeOf(start, Math.min(start + 1, text.length)).getBoundingClientRect();
  if (at.top < pane.top || at.bottom > pane.bottom) textPane.scrollTop += at.top - pane.top - pane.height / 3;
}

function select(node) {
  selected = node;
  for (let above = parents[node]; above >= 0; above = parents[above]) folded.delete(above);
  listVisible();
  const scale = scrollScale(), y = rowOf(node) * ROW_HEIGHT, room = treePane.clientHeight - 2 * ROW_HEIGHT;
  const top = treePane.scrollTop * scale;
  if (y < top || y > top + room) treePane.scrollTop = (y - room / 2) / scale;
  treePane.setAttribute("aria-activedescendant", "node-" + node);
  drawRows();
  mark(node);
}

function fold(node, shut) {
  if (shut) folded.add(node); else folded.delete(node);
  select(node);
}

const nodeOfRow = event => Number(event.target.closest(".row")?.dataset.node ?? -1);

// Returns the innermost node that has the character under the pointer.
function nodeOfText(event) {
  const caret = document.caretPositionFromPoint?.(event.clientX, event.clientY);
  const range = caret ? null : document.caretRangeFromPoint(event.clientX, event.clientY);
  const base = offsetOfPiece.get(caret?.offsetNode ?? range?.startContainer);
  if (base === undefined) return -1;
  let offset = base + (caret?.offset ?? range.startOffset);
  // A caret lies between two characters.
  if (offset > base && event.clientX < rangeOf(offset - 1, offset).getBoundingClientRect().right) offset--;
  let node = lastAtMost(count, startOf, offset);
  while (node > 0 && endOf(node) <= offset) node = parents[node];
  return node;
}

treePane.addEventListener("scroll", drawRows);
addEventListener("resize", drawRows);
treePane.addEventListener("mousemove", event => {
  const node = nodeOfRow(event);
  if (node < 0 || node === marked) return;
  revealText(node);
  mark(node);
});
treePane.addEventListener("click", event => {
  const node = nodeOfRow(event);
  if (node < 0 || event.target.href) return;
  if (event.target.className === "fold" && hasChildren(node)) fold(node, !folded.has(node)); else select(node);
});
treePane.addEventListener("keydown", event => {
  const node = Math.max(selected, 0), row = selected < 0 ? -1 : rowOf(node);
  const go = row => select(visible[Math.min(Math.max(row, 0), visible.length - 1)]);
  const action = {
    ArrowDown: () => go(row + 1),
    ArrowUp: () => go(row - 1),
    Home: () => go(0),
    End: () => go(Infinity),
    ArrowRight: () => folded.has(node) ? fold(node, false) : go(hasChildren(node) ? row + 1 : row),
    ArrowLeft: () => hasChildren(node) && !folded.has(node) ? fold(node, true) : select(Math.max(parents[node], 0)),
    Enter: () => { if (typeOf(node).anchor) location.hash = typeOf(node).anchor; },
  }[event.key];
  if (!action || event.altKey || event.metaKey) return;
  event.preventDefault();
  action();
  if (selected >= 0) revealText(selected);
});
textPane.addEventListener("mousemove", event => { if (!event.buttons) mark(nodeOfText(event)); });
textPane.addEventListener("click", event => {
  const node = nodeOfText(event);
  if (node >= 0) select(node);
});
for (const pane of [textPane, treePane]) pane.addEventListener("mouseleave", () => mark(selected));

listVisible();
drawRows();
