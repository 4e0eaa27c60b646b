// A blocking script, so that the first paint already has the right theme.
(() => {
  const STORAGE_KEY = "rimecast-theme";
  const root = document.documentElement;
  const systemDark = matchMedia("(prefers-color-scheme: dark)");

  /** @param {string} [theme] to store first */
  function remembered(theme) {
    try {
      if (theme) localStorage.setItem(STORAGE_KEY, theme);
      return localStorage.getItem(STORAGE_KEY);
    } catch {
      return theme; // storage is blocked in some private windows
    }
  }

  /** @param {string | null | undefined} theme */
  function apply(theme = remembered()) {
    root.dataset.theme = theme ?? (systemDark.matches ? "dark" : "light");
    document.getElementById("theme")?.setAttribute("aria-pressed", String(root.dataset.theme === "dark"));
    dispatchEvent(new Event("themechange"));
  }

  apply();
  systemDark.addEventListener("change", () => apply());
  addEventListener("DOMContentLoaded", () => {
    apply();
    document.getElementById("theme")?.addEventListener("click", () => {
      apply(remembered(root.dataset.theme === "dark" ? "light" : "dark"));
    });
  });
})();
