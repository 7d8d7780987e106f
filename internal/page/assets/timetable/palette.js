// The canvas's colours and font, which follow the style sheet.

/** The golden angle keeps the hues of titles that are near in a list far apart. */
const hueStep = 137.508;
const firstHue = 250;

/** @typedef {ReturnType<typeof paletteOf>} Palette */

/** @param {Element} element */
export function paletteOf(element) {
  const style = getComputedStyle(element);
  const value = (/** @type {string} */ name) => style.getPropertyValue(`--${name}`).trim();
  const shades = (/** @type {string} */ name) => {
    const tone = value(name);
    /** @type {string[]} */
    const made = [];
    return (/** @type {number} */ title) => (made[title] ??= `oklch(${tone} ${(firstHue + title * hueStep) % 360})`);
  };
  return {
    font: `12px ${style.fontFamily}`,
    boldFont: `600 12px ${style.fontFamily}`,
    ink: value("ink"),
    muted: value("muted"),
    paper: value("paper"),
    ground: value("ground"),
    rule: value("rule"),
    edge: value("edge"),
    fault: value("fault"),
    solid: shades("stream-solid"),
    wash: shades("stream-wash"),
    pale: shades("stream-pale"),
    outline: shades("stream-outline"),
  };
}
