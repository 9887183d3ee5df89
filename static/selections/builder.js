// Makes the builder live. Without this, each button posts the form and the page loads again.
"use strict";
(() => {
  const form = () => document.getElementById("builder");
  const listen = (name, handler) => document.addEventListener(name, handler);
  const inRecipe = (element) => element.closest("#builder .recipe") && !element.closest("#keep");
  const CHOSEN = "select, [type=checkbox], [type=file]";

  // The button that the next request is for. Without one, only the results are fetched.
  let pressed = null;
  // What is open, and where the focus is, across a swap.
  let open = [];
  let added = false;
  let poll;

  function press(action) {
    pressed = action;
    htmx.trigger(form(), "rebuilt");
  }

  function moveMark(slider) {
    const line = slider.closest(".plot").querySelector(`line[data-mark=${slider.dataset.mark}]`);
    const x = (100 * (slider.value - slider.min)) / (slider.max - slider.min);
    for (const end of ["x1", "x2"]) line?.setAttribute(end, x);
  }

  listen("input", ({ target }) => {
    if (!inRecipe(target) || target.matches(CHOSEN)) return;
    if (target.dataset.for) document.getElementById(target.dataset.for).value = target.value;
    const slider = target.dataset.for ? target : form().querySelector(`[data-for="${target.id}"]`);
    if (slider && target.value !== "") {
      slider.value = target.value;
      moveMark(slider);
    }
    htmx.trigger(form(), "tuned");
  });

  listen("change", ({ target }) => {
    if (inRecipe(target) && target.matches(CHOSEN)) press("refresh");
  });

  listen("submit", (event) => {
    const button = event.submitter;
    if (event.target !== form() || button?.name !== "do" || button.value === "save") return;
    event.preventDefault();
    // Enter in a field stands for the button that belongs to that field.
    const field = button.id === "refresh" && document.activeElement;
    if (field && field.closest("#save")) return form().requestSubmit(form().elements["save-button"]);
    press(field && field.closest("#keep") ? "keep-preset" : button.value);
  });

  listen("htmx:configRequest", ({ target, detail }) => {
    if (target !== form() || !pressed) return;
    detail.parameters.do = pressed;
    added = pressed.startsWith("step:");
    pressed = null;
  });

  listen("htmx:beforeRequest", () => {
    clearTimeout(poll);
  });

  listen("htmx:beforeSwap", () => {
    open = [...document.querySelectorAll("#builder details[id][open]")].map(({ id }) => id);
  });

  function settle() {
    for (const id of open) document.getElementById(id)?.setAttribute("open", "");
    if (added) form().querySelector(".step:last-of-type [role=switch]")?.focus();
    added = false;
    document.querySelector("#builder .recipe > .notice")?.scrollIntoView({ block: "nearest" });
    clearTimeout(poll);
    if (document.querySelector("[data-waiting]")) {
      poll = setTimeout(() => htmx.trigger(form(), "tuned"), 700);
    }
  }
  listen("htmx:afterSettle", settle);
  settle();
})();
