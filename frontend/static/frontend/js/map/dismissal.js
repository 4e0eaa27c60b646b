// Escape, or a click elsewhere, puts away the topmost thing.
import { closeInspector } from "./inspector.js";
import { state, update } from "./state.js";

const openMenu = () => document.querySelector("details.menu[open]");

export function startDismissal() {
  addEventListener("pointerdown", ({ target }) => {
    const menu = openMenu();
    if (target instanceof Node && !menu?.contains(target)) menu?.removeAttribute("open");
  });
  addEventListener("keydown", ({ key, defaultPrevented }) => {
    // The browser closes dialogs and popovers itself.
    if (key !== "Escape" || defaultPrevented || document.querySelector("dialog[open], :popover-open")) return;
    const menu = openMenu();
    if (menu) {
      menu.removeAttribute("open");
      menu.querySelector("summary")?.focus();
    } else if (state.isDrawing) update({ isDrawing: false });
    else closeInspector();
  });
}
