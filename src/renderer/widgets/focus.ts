// Where the keyboard goes in a panel, and keeping it there when its control goes away.

/** To the element that the panel marks with `data-main`, or else to the panel itself. */
export function enterPanel(panel: HTMLElement, selector = '[data-main]'): void {
  (panel.querySelector<HTMLElement>(`${selector}:not(:disabled)`) ?? panel).focus();
}

/**
 * A browser drops the focus when its element is removed or disabled. The panel then takes it, and hands it to
 * that element if it is enabled again, or else to the main one once there is one. Returns a function that stops this.
 */
export function keepFocusIn(panel: HTMLElement): () => void {
  const stop = new AbortController();
  const options = { signal: stop.signal, capture: true };
  let held: HTMLElement | undefined;
  /** A click on the panel's background asks for no control. */
  let isClicked = false;

  function onPointerDown({ target }: Event): void {
    isClicked = target instanceof Node && panel.contains(target);
    if (held !== document.activeElement) held = undefined;
  }

  function onFocus({ target }: Event): void {
    if (target === panel) held = isClicked ? undefined : (held ?? panel);
    else held = target instanceof HTMLElement && panel.contains(target) ? target : undefined;
    isClicked = false;
  }

  const observer = new MutationObserver(() => {
    const focused = document.activeElement;
    if (!held || ![held, panel, document.body].some((element) => element === focused)) return;
    if (held === panel || !held.isConnected) enterPanel(panel);
    else if (held.matches(':disabled')) panel.focus();
    else if (focused === panel) held.focus();
  });
  document.addEventListener('pointerdown', onPointerDown, options);
  document.addEventListener('focusin', onFocus, options);
  observer.observe(panel, { subtree: true, childList: true, attributeFilter: ['disabled'] });
  return () => {
    stop.abort();
    observer.disconnect();
  };
}
