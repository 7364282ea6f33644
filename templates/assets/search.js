// Searches the sections of every report. The index is a script, as a page on file:// may not fetch.
(() => {
  const root = document.body.dataset.root ?? "";
  const dialog = /** @type {HTMLDialogElement} */ (document.querySelector("dialog.search"));
  const input = /** @type {HTMLInputElement} */ (dialog.querySelector("input"));
  const status = /** @type {HTMLElement} */ (dialog.querySelector("p"));
  const list = /** @type {HTMLElement} */ (dialog.querySelector("ol"));
  const mostShown = 30;
  let requested = false;

  /** Drops case and accents, and keeps each character's place. @param {string} text */
  const fold = (text) => text.replace(/[^\0-\x7f]/g, (character) => character.normalize("NFD")[0]).toLowerCase();

  function open() {
    if (!requested) {
      requested = true;
      document.head.append(Object.assign(document.createElement("script"), { src: `${root}assets/search-index.js`, onload: show }));
    }
    if (!dialog.open) dialog.showModal();
    input.select();
  }

  /** @param {SearchEntry} entry @param {string[]} words @returns {number} 0 unless it has every word */
  function score(entry, words) {
    const [heading, text] = [fold(entry.heading || entry.report), fold(entry.text)];
    const scores = words.map((word) => (heading.includes(word) ? 10 : 0) + Math.min(5, text.split(word).length - 1));
    const missing = words.some((word, i) => scores[i] === 0 && !fold(entry.report).includes(word));
    return missing ? 0 : scores.reduce((a, b) => a + b);
  }

  /** @param {SearchEntry} entry @param {string} word */
  function result(entry, word) {
    const link = Object.assign(document.createElement("a"), { href: root + entry.url });
    const excerpt = document.createElement("small");
    const at = fold(entry.text).indexOf(word);
    if (at < 0) {
      excerpt.append(entry.text.slice(0, 150));
    } else {
      const mark = Object.assign(document.createElement("mark"), { textContent: entry.text.slice(at, at + word.length) });
      excerpt.append((at > 50 ? "…" : "") + entry.text.slice(Math.max(0, at - 50), at), mark, entry.text.slice(at + word.length, at + 110) + "…");
    }
    link.append(entry.heading ? `${entry.report} › ${entry.heading}` : entry.report, excerpt);
    const item = document.createElement("li");
    item.append(link);
    return item;
  }

  function show() {
    const words = fold(input.value).split(/\s+/).filter(Boolean);
    const ready = words.length > 0 && window.groombookSearch !== undefined;
    const found = (ready ? (window.groombookSearch ?? []) : [])
      .map((entry) => ({ entry, score: score(entry, words) }))
      .filter((match) => match.score > 0)
      .sort((a, b) => b.score - a.score);
    list.replaceChildren(...found.slice(0, mostShown).map((match) => result(match.entry, words[0])));
    status.textContent = ready ? `${found.length || "No"} ${found.length === 1 ? "result" : "results"}` : "";
  }

  input.addEventListener("input", show);
  document.querySelector(".find")?.addEventListener("click", open);
  document.addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element && event.target.matches("input, select, textarea");
    if ((event.key === "/" && !typing) || (event.key === "k" && (event.ctrlKey || event.metaKey))) {
      event.preventDefault();
      open();
    }
  });
  dialog.addEventListener("click", (event) => {
    if (event.target === dialog || (event.target instanceof Element && event.target.closest("a"))) dialog.close();
  });
  dialog.addEventListener("keydown", (event) => {
    const stops = [input, ...list.querySelectorAll("a")];
    const at = stops.findIndex((stop) => stop === document.activeElement);
    if (event.key === "ArrowDown") stops[at + 1]?.focus();
    else if (event.key === "ArrowUp") stops[at - 1]?.focus();
    else if (event.key === "Enter" && at === 0) stops[1]?.click();
    else if (event.key === "Escape") dialog.close();
    else return;
    event.preventDefault();
  });
})();
