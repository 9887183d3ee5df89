// Mouse and keyboard shortcuts for editing in the parallel view. Its links and forms work without.
"use strict";

{
  const ROW = "table.changeable tbody tr";
  const fit = (area) => {
    area.style.height = "0";
    area.style.height = `${area.scrollHeight + 2}px`;
  };
  let side = "target";

  document.addEventListener("click", ({ target }) => {
    const cell = target.closest(`${ROW} td[data-side]`);
    // Selecting text to copy it is no request to edit.
    if (!cell || target.closest("a, button") || !getSelection().isCollapsed) return;
    side = cell.dataset.side;
    cell.parentElement.querySelector("[data-key=e]").click();
  });

  document.addEventListener("input", ({ target }) => {
    if (target.matches(".pair-form textarea")) fit(target);
  });

  // The focus follows the row that was swapped in, unless it has moved on meanwhile.
  document.addEventListener("htmx:afterSwap", ({ target: row }) => {
    if (!row.matches(ROW)) return;
    const areas = [...row.querySelectorAll("textarea")];
    areas.forEach(fit);
    const area = areas.find(({ name }) => name === side) ?? areas[0];
    if (area) {
      area.focus();
      area.setSelectionRange(area.value.length, area.value.length);
    } else {
      side = "target";
      if (document.activeElement === document.body) row.querySelector("[data-key=e]").focus();
    }
  });

  function whileEditing(event, form) {
    if (event.key === "Escape") form.querySelector("[name=cancel]")?.click();
    else if (event.key === "Enter" && event.target.matches("textarea")) {
      event.preventDefault();
      form.querySelector(".primary")?.click();
    }
  }

  function move(row, step) {
    const rows = [...document.querySelectorAll(ROW)];
    const next = row ? rows[rows.indexOf(row) + step] : (document.querySelector(`${ROW}:target`) ?? rows[0]);
    next?.querySelector("[data-key=e], .primary")?.focus();
  }

  document.addEventListener("keydown", (event) => {
    // Enter and Escape also end the composing of Chinese or Japanese text.
    if (event.isComposing || event.keyCode === 229) return;
    const form = event.target.closest(".pair-form");
    if (form) return whileEditing(event, form);
    if (event.ctrlKey || event.metaKey || event.altKey || event.target.matches("input, select, textarea")) return;
    const row = event.target.closest(ROW);
    const key = event.key.toLowerCase();
    if (key === "j" || key === "k") move(row, key === "j" ? 1 : -1);
    else if (key === "e" || key === "a") row?.querySelector(`[data-key=${key}]`)?.click();
  });
}
