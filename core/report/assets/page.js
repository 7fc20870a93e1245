"use strict";
// Names reach the page only through textContent, so none is ever markup.
const map = document.getElementById("map");
const tip = document.getElementById("tip");
const { width, height } = map.viewBox.baseVal;
const labels = [...map.querySelectorAll(".label")];
const MOST_ZOOM = 64;
let view = { x: 0, y: 0, zoom: 1 };

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

function show(x, y, zoom) {
  view = { x: clamp(x, 0, width - width / zoom), y: clamp(y, 0, height - height / zoom), zoom };
  map.setAttribute("viewBox", `${view.x} ${view.y} ${width / zoom} ${height / zoom}`);
  map.style.setProperty("--shrink", 1 / zoom);
  map.style.setProperty("--grow", Math.min(Math.sqrt(zoom), 2));
  map.classList.toggle("zoomed", zoom > 1);
  for (const { classList, dataset } of labels) {
    classList.toggle("hidden", zoom < Number(dataset.zoom) || zoom >= Number(dataset.until ?? Infinity));
  }
}

// The point at these shares of the width and the height stays where it is.
function zoomBy(factor, across = 0.5, down = 0.5) {
  const zoom = clamp(view.zoom * factor, 1, MOST_ZOOM);
  const lost = 1 / view.zoom - 1 / zoom;
  show(view.x + across * width * lost, view.y + down * height * lost, zoom);
}

function zoomAt(event, factor) {
  const box = map.getBoundingClientRect();
  zoomBy(factor, (event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height);
}

const fit = () => show(0, 0, 1);
const pan = (across, down) => show(view.x + across / view.zoom, view.y + down / view.zoom, view.zoom);

document.getElementById("zoom-in").addEventListener("click", () => zoomBy(2));
document.getElementById("zoom-out").addEventListener("click", () => zoomBy(0.5));
document.getElementById("zoom-reset").addEventListener("click", fit);
map.addEventListener("dblclick", (event) => zoomAt(event, event.shiftKey ? 0.5 : 2));
window.addEventListener("beforeprint", fit);

// The wheel scrolls the page until the reader has clicked the map. A pinch comes as the wheel with Ctrl.
map.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && (document.activeElement !== map || (view.zoom === 1 && event.deltaY > 0))) return;
  event.preventDefault();
  zoomAt(event, 2 ** clamp(-event.deltaY / (event.deltaMode ? 6 : 200), -1, 1));
}, { passive: false });

const keys = new Map(Object.entries({
  "+": () => zoomBy(2), "=": () => zoomBy(2), "-": () => zoomBy(0.5), "0": fit,
  ArrowLeft: () => pan(-80, 0), ArrowRight: () => pan(80, 0), ArrowUp: () => pan(0, -80), ArrowDown: () => pan(0, 80),
}));
map.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey || !keys.has(event.key)) return;
  event.preventDefault();
  keys.get(event.key)();
});

let grip = null;
map.addEventListener("pointerdown", (event) => { grip = event.button === 0 ? event : null; });
for (const end of ["pointerup", "pointercancel"]) window.addEventListener(end, () => { grip = null; });
window.addEventListener("pointermove", (event) => {
  if (!grip) return;
  const scale = width / map.getBoundingClientRect().width;
  pan((grip.clientX - event.clientX) * scale, (grip.clientY - event.clientY) * scale);
  grip = event;
});

function describe(event) {
  const part = event.target.closest?.("[data-title]");
  tip.hidden = !part;
  if (!part) return;
  tip.firstChild.textContent = part.dataset.title;
  tip.lastChild.textContent = part.dataset.facts;
  const isLow = event.clientY + tip.offsetHeight + 24 > window.innerHeight;
  tip.style.left = `${clamp(event.clientX + 14, 0, window.innerWidth - tip.offsetWidth - 20)}px`;
  tip.style.top = `${event.clientY + (isLow ? -tip.offsetHeight - 10 : 16)}px`;
}
document.addEventListener("pointermove", describe);
document.addEventListener("pointerdown", describe);
document.addEventListener("scroll", () => { tip.hidden = true; });

// A click on a link's row finds it on the map.
const links = new Map([...map.querySelectorAll(".link")].map((link) => [link.dataset.id, link]));
function reveal(link) {
  const box = link.getBBox();
  const zoom = clamp(0.4 * Math.min(width / (box.width || 1), height / (box.height || 1)), 1, 16);
  show(box.x + (box.width - width / zoom) / 2, box.y + (box.height - height / zoom) / 2, zoom);
  map.querySelector(".found")?.classList.remove("found");
  link.classList.add("found");
  map.scrollIntoView({ block: "center" });
}
for (const row of document.querySelectorAll("tbody[data-link]")) {
  const link = links.get(row.dataset.link);
  if (!link) continue;
  row.classList.add("findable");
  row.title = "Click to find it on the map";
  row.addEventListener("click", () => { if (window.getSelection().isCollapsed) reveal(link); });
}
for (const clear of ["pointerdown", "keydown"]) {
  map.parentNode.addEventListener(clear, () => map.querySelector(".found")?.classList.remove("found"));
}

document.getElementById("controls").hidden = false;
document.getElementById("hint").hidden = false;
