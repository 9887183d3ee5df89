// Highlights a word and its translation under the pointer or the focus.
"use strict";

{
  const wordsOf = (cell) => [...cell.querySelectorAll(".word")];

  function highlight({ target }) {
    for (const word of document.querySelectorAll(".word.linked")) word.classList.remove("linked");
    const word = target.closest(".word") ?? document.activeElement.closest(".word");
    if (!word) return;
    const own = word.closest("td");
    const other = [...own.parentElement.querySelectorAll("td[data-side]")].find((cell) => cell !== own);
    const partners = other ? wordsOf(other) : [];
    word.classList.add("linked");
    for (const number of word.dataset.links.split(" ")) partners[number]?.classList.add("linked");
  }

  document.addEventListener("mouseover", highlight);
  document.addEventListener("focusin", highlight);
  // Touching a word asks for its translation. The rest of the cell still opens the editor.
  document.addEventListener("click", (event) => event.target.closest(".word") && event.stopPropagation(), true);

  document.addEventListener("keydown", (event) => {
    const word = event.target.closest(".word");
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!word || !step || event.altKey || event.metaKey) return;
    event.preventDefault();
    const words = wordsOf(word.closest("td"));
    words[words.indexOf(word) + (getComputedStyle(word).direction === "rtl" ? -step : step)]?.focus();
  });
}
