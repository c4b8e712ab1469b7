/** Draws a descent: a stair for each number in it, as high as that number is long. */

import { type Child, element } from "./dom.js";
import { counted } from "./text.js";

/** With more stairs than this, only the two ends have room for their sizes. */
const MOST_LABELS = 12;
/** With more than this, there is no room between them. */
const MOST_APART = 60;

export function staircase(stairs: number[]): Child {
  const [first, last] = [stairs[0], stairs.at(-1)];
  if (first === undefined || last === undefined) return null;
  const highest = Math.max(...stairs);
  const stair = (bits: number, index: number) => {
    const isLabelled = stairs.length <= MOST_LABELS || index === 0 || index === stairs.length - 1;
    const made = element("div", "stair", isLabelled ? element("span", "", String(bits)) : null);
    made.style.height = `${(100 * bits) / highest}%`;
    made.title = counted(bits, "bit");
    return made;
  };
  const drawing = element("div", "stairs", ...stairs.map(stair));
  drawing.classList.toggle("close", stairs.length > MOST_APART);
  drawing.role = "img";
  drawing.ariaLabel = `A staircase of ${stairs.length} sizes, from ${first} bits down to ${last}`;
  const caption = element(
    "figcaption",
    "",
    element(
      "span",
      "key link",
      `${counted(stairs.length - 1, "link")} from ${first} bits: not AKS`,
    ),
    " ",
    element("span", "key aks", `AKS, on the last ${last} bits`),
  );
  return element("figure", "", drawing, caption);
}
