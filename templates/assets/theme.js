// Sets the colour scheme before the page is painted, and runs its switch.
(() => {
  const storageKey = "groombook-theme";
  const system = matchMedia("(prefers-color-scheme: dark)");
  /** @type {string | null} */
  let chosen = null;
  try {
    chosen = localStorage.getItem(storageKey);
  } catch {
    // Storage can be forbidden; the choice then lasts for one page.
  }

  const isDark = () => (chosen === null ? system.matches : chosen === "dark");

  function apply() {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    document.querySelector(".theme")?.setAttribute("aria-pressed", String(isDark()));
    document.dispatchEvent(new Event("themechange"));
  }

  function toggle() {
    chosen = isDark() ? "light" : "dark";
    try {
      localStorage.setItem(storageKey, chosen);
    } catch {
      // As above.
    }
    apply();
  }

  apply();
  system.addEventListener("change", apply);
  document.addEventListener("DOMContentLoaded", () => {
    const button = document.querySelector(".theme");
    button?.setAttribute("aria-pressed", String(isDark()));
    button?.addEventListener("click", toggle);
  });
})();
