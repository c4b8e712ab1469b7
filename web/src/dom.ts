/** Builds elements. A string always becomes text, and never markup. */

export type Child = Node | string | null;

export function element<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  className = "",
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const made = document.createElement(tag);
  if (className) made.className = className;
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child) => child !== null));
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const found = document.getElementById(id);
  if (!(found instanceof type)) throw new Error(`the page has no ${type.name} #${id}`);
  return found;
}

export function button(label: string, act: () => void, className = ""): HTMLButtonElement {
  const made = element("button", className, label);
  made.type = "button";
  made.addEventListener("click", act);
  return made;
}

/** Text for screen readers alone. */
export function spoken(text: string): HTMLElement {
  return element("span", "spoken", text);
}

/** Shows a field's problem in the element that describes it, or with "" that it has none. */
export function complain(field: HTMLElement, problem: string): void {
  field.ariaInvalid = String(problem !== "");
  byId(`${field.id}-problem`, HTMLElement).textContent = problem;
}
