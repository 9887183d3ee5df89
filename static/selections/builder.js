// Makes the builder live. Without this, each button posts the form and the page loads again.
"use strict";
(() => {
  const form = () => document.getElementById("builder");
  const listen = (name, handler) => document.addEventListener(name, handler);
  const inRecipe = (element) => element.closest("#builder .recipe") && !element.closest("#keep");
  const CHOSEN = "select, [type=checkbox], [type=file]";

  // The button that the next request is for. Without one, only the results are fetched.
  let pressed = null;
  // The button that the last request was for, and whether a field has changed since it left.
  let sent = null;
  let edited = false;
  let open = [];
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
    if (!inRecipe(target)) return;
    edited = true;
    if (target.matches(CHOSEN)) return;
    if (target.dataset.for) document.getElementById(target.dataset.for).value = target.value;
    const slider = target.dataset.for ? target : form().querySelector(`[data-for="${target.id}"]`);
    if (slider && target.value !== "") {
      slider.value = target.value;
      moveMark(slider);
    }
    htmx.trigger(form(), "tuned");
  });

  listen("change", ({ target }) => {
    if (inRecipe(target) && target.matches(CHOSEN)) press(pressed ?? "refresh");
  });

  listen("submit", (event) => {
    const button = event.submitter;
    if (event.target !== form() || button?.name !== "do" || button.value === "save") return;
    event.preventDefault();
    press(button.value);
  });

  // Enter in a field stands for the button that belongs to that field.
  listen("keydown", (event) => {
    const panel = event.target.matches("input") && event.target.closest("#save, #keep");
    if (!panel || event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    panel.querySelector("button").click();
  });

  listen("htmx:configRequest", ({ target, detail }) => {
    if (target !== form()) return;
    clearTimeout(poll);
    [sent, pressed, edited] = [pressed, null, false];
    if (sent) detail.parameters.do = sent;
  });

  listen("htmx:beforeSwap", ({ detail }) => {
    // A new form would wipe out what was changed while it was on its way, so it is asked for again.
    if (sent && edited && detail.shouldSwap) {
      detail.shouldSwap = false;
      press(sent === "refresh" ? (pressed ?? sent) : sent);
    }
    open = [...document.querySelectorAll("#builder details[id][open]")].map(({ id }) => id);
  });

  function settle({ target }) {
    if (target !== form()) return;
    for (const id of open) document.getElementById(id)?.setAttribute("open", "");
    if (sent?.startsWith("step:")) form().querySelector(".step:last-of-type [role=switch]").focus();
    if (sent) form().querySelector(".recipe > .notice")?.scrollIntoView({ block: "nearest" });
    if (sent && pressed) {
      // A button that names a step or source by its place meant the form that has just gone.
      if (/^(drop|raise|lower)/.test(pressed)) pressed = null;
      else press(pressed);
    }
    clearTimeout(poll);
    if (form().querySelector("[data-waiting]")) {
      poll = setTimeout(() => htmx.trigger(form(), "tuned"), 700);
    }
  }
  listen("htmx:afterSettle", settle);
  settle({ target: form() });
})();
