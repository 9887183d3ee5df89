// The post-editor's keys. Each presses a button that works without them.
"use strict";
{
  const mac = navigator.userAgent.includes("Macintosh");
  const box = () => document.querySelector("#desk #text:not([readonly])");
  const changed = () => box() && box().value.trim() !== box().form.elements.draft.value;

  // Through the editing command, so that Ctrl+Z takes it back.
  function type(text, replacingAll) {
    box().focus();
    if (replacingAll) box().select();
    if (!document.execCommand("insertText", false, text)) {
      box().setRangeText(text, box().selectionStart, box().selectionEnd, "end");
    }
  }

  function missingTerm() {
    const terms = [...document.querySelectorAll("#desk [data-term]")];
    const text = box()?.value.toLowerCase() ?? "";
    return terms.find(({ dataset }) => !text.includes(dataset.term.toLowerCase())) ?? terms[0];
  }

  function buttonFor(event) {
    const named = (key) => document.querySelector(`#desk [data-key="${CSS.escape(key)}"]`);
    // Enter also ends a word in an input method.
    if (event.isComposing || event.keyCode === 229) return null;
    if (event.key === "Enter" && event.target === box()) {
      return (event.shiftKey && named("Shift+Enter")) || named("Enter");
    }
    // Alt with Ctrl is AltGr, which types letters. On a Mac, Alt alone does.
    const wanted = mac && !event.code.startsWith("Arrow") ? event.ctrlKey : event.altKey;
    if (!wanted || event.altKey === event.ctrlKey || event.metaKey || event.shiftKey) return null;
    return event.code === "KeyG" ? missingTerm() : named(event.code);
  }

  document.addEventListener("keydown", (event) => {
    const button = buttonFor(event);
    if (!button) return;
    event.preventDefault();
    // A key that is held down must not confirm sentences that nobody has seen.
    if (!(event.repeat && event.key === "Enter")) button.click();
  });

  document.addEventListener("click", (event) => {
    const control = event.target.closest("[data-take], [data-term], [data-go], [data-selection]");
    if (!control || !box()) return;
    const { take, term, go, selection } = control.dataset;
    if (take) {
      const offer = control.closest(".offer")?.querySelector("[data-text]");
      type((offer ?? document.getElementById("source")).textContent, true);
    } else if (term) {
      type(term, false);
    } else if (selection) {
      const words = box().value.slice(box().selectionStart, box().selectionEnd).trim();
      control.search = words && new URLSearchParams({ [selection]: words, whole_words: "on" });
    } else if (!event.ctrlKey && !event.metaKey) {
      event.preventDefault();
      Object.assign(document.getElementById("go"), { value: go }).click();
    }
  });

  function settle() {
    if (!box()) return;
    if (mac) for (const key of document.querySelectorAll("[data-modifier]")) key.textContent = "Ctrl";
    box().focus({ preventScroll: true });
    box().setSelectionRange(box().value.length, box().value.length);
    box().closest(".current").scrollIntoView({ block: "nearest" });
  }

  document.addEventListener("htmx:afterSwap", settle);
  window.addEventListener("beforeunload", (event) => {
    if (changed()) event.preventDefault();
  });
  settle();
}
