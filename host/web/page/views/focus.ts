// Keeps the keyboard's place when what has the focus is removed or disabled, which a browser does not.

const HOLDERS = "dialog, tr, section, header";

/** Nearest first. None is a button, so a key that is pressed again does nothing. */
function heirsOf(element: Element): Element[] {
  const holder = element.parentElement?.closest(HOLDERS);
  const rows = element.matches("tr") ? [element.nextElementSibling, element.previousElementSibling] : [];
  return [...rows.filter((row) => row !== null), ...(holder ? [holder, ...heirsOf(holder)] : [])];
}

const isUsable = (element: Element): boolean => element.isConnected && !element.matches(":disabled");

export function keepFocus(): void {
  let line: Element[] = [];
  addEventListener(
    "focusin",
    ({ target }) => (line = target instanceof Element ? [target, ...heirsOf(target)] : []),
  );
  addEventListener("pointerdown", () => (line = []));
  new MutationObserver(() => {
    if (line.length === 0 || isUsable(line[0])) return;
    const heir = line.find((each) => isUsable(each) && each.getClientRects().length > 0) as
      HTMLElement | undefined;
    line = [];
    if (!heir) return;
    heir.tabIndex = -1;
    heir.focus({ preventScroll: true });
  }).observe(document.body, { subtree: true, childList: true, attributeFilter: ["disabled"] });
}
