// F6 moves the focus round the parts of the window.

const parts = '.toolbar, .activity-bar, aside, main, [data-part=panel], .console-pane, .status-bar, .notice';
/** What the focus goes to within a part, best first. */
const targets = [
  '.cm-content, .xterm textarea, [data-autofocus], [role=tree]',
  '[tabindex="0"], button:enabled, input',
];

function targetIn(part: Element): HTMLElement | undefined {
  return targets
    .flatMap((selector) => [...part.querySelectorAll<HTMLElement>(selector)])
    .find((element) => element.checkVisibility());
}

export function focusNextPart(step: 1 | -1): void {
  const shown = [...document.querySelectorAll(parts)].filter(targetIn);
  const current = shown.findIndex((part) => part.contains(document.activeElement));
  const next = shown.at((current + step) % shown.length);
  if (next) targetIn(next)?.focus();
}
