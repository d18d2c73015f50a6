// Builds elements. Strings always become text nodes, so nothing from a user's file is ever markup.

export const byId = (id) => document.getElementById(id);

/** Children may be nested in arrays; those that are false or null are left out. */
export function fill(node, ...children) {
  const present = (child) => child !== false && child !== null && child !== undefined;
  node.replaceChildren(...children.flat(Number.POSITIVE_INFINITY).filter(present));
  return node;
}

export function withAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

/** An element, from its tag and classes as in `span.chip.full`. */
export function el(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const node = document.createElement(tag);
  node.classList.add(...classes.filter(Boolean));
  return fill(node, children);
}

export function svg(tag, attributes, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return fill(withAttributes(node, attributes), children);
}

export function button(classes, action, ...children) {
  const node = withAttributes(el(`button.${classes}`, children), { type: "button" });
  node.addEventListener("click", action);
  return node;
}

/** Unlike a button, it flows with the text around it. */
export function link(action, text) {
  const node = withAttributes(el("a.link", text), { href: "#" });
  node.addEventListener("click", (event) => {
    event.preventDefault();
    action();
  });
  return node;
}

/** One of a set of buttons, of which one is current. */
export function choice(isCurrent, action, ...children) {
  return withAttributes(button("choice", action, children), { "aria-current": isCurrent });
}

/** Fills a set of choices, and keeps the keyboard's place in it. */
export function fillChoices(node, choices) {
  const hadFocus = node.contains(document.activeElement);
  fill(node, choices);
  if (hadFocus) node.querySelector('[aria-current="true"]')?.focus();
}

export function table(classes, heads, rows) {
  const row = (tag, cells) => el("tr", ...cells.map((cell) => el(tag, cell)));
  const body = el("tbody", ...rows.map((cells) => row("td", cells)));
  return el(`table.${classes}`, heads && el("thead", row("th", heads)), body);
}

export const part = (title, ...children) => el("section", el("h3", title), children);

export const number = (value) => value.toLocaleString("en");

export const count = (value, one, many = `${one}s`) =>
  `${number(value)} ${value === 1 ? one : many}`;

export const joined = (items, separator = ", ") =>
  items.flatMap((item, index) => (index ? [separator, item] : [item]));

/** The first few items, and a button that brings more. */
export function few(items, show, limit = 8) {
  const node = el("span", joined(items.slice(0, limit).map(show)));
  const expand = () => {
    const longer = few(items, show, limit * 10);
    node.replaceWith(longer);
    longer.children[limit]?.focus();
  };
  const rest = items.length - limit;
  if (rest > 0) node.append(" and ", link(expand, `${number(rest)} more`));
  return node;
}

/** Text in which `backquotes` mark code. */
export const prose = (text) =>
  text.split("`").map((part, index) => (index % 2 ? el("code.term", part) : part));

export function isInView(node, scroller) {
  const [inner, outer] = [node.getBoundingClientRect(), scroller.getBoundingClientRect()];
  const across = inner.right > outer.left && inner.left < outer.right;
  return across && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
}

/** Scrolls a little for what is near, and puts what is far a third of the way down. */
export function bringIntoView(node, scroller) {
  if (!node) return;
  const [inner, outer] = [node.getBoundingClientRect(), scroller.getBoundingClientRect()];
  const isNear = inner.bottom > outer.top - 50 && inner.top < outer.bottom + 50;
  if (!isNear) scroller.scrollTop += inner.top - outer.top - outer.height / 3;
  // Only the pane scrolls: on a phone the page as a whole stays where its reader put it.
  const shown = node.getBoundingClientRect();
  const overhang = (start, end) =>
    Math.min(shown[start] - outer[start], Math.max(0, shown[end] - outer[end]));
  const isAcross = shown.right > outer.left && shown.left < outer.right;
  scroller.scrollBy(isAcross ? 0 : overhang("left", "right"), overhang("top", "bottom"));
}
