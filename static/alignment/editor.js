// Keys, and actions without a page load. The server draws every state; this only asks for it.
"use strict";

(() => {
  const one = (selector) => document.querySelector(`#sheet ${selector}`);
  const sheet = () => document.getElementById("sheet");
  const chosen = () => one(".sentence[aria-current]");
  const writing = () => one("td #writing");
  const announcer = Object.assign(document.createElement("p"), { className: "visually-hidden", role: "status" });
  document.body.append(announcer);

  // Keys that are pressed while an answer is on its way wait for it, and lapse if it is a refusal.
  const waiting = [];
  let working = false;
  async function inTurn(step) {
    waiting.push(step);
    if (working) return;
    working = true;
    try {
      while (waiting.length) await waiting.shift()();
    } finally {
      working = false;
    }
  }

  function mark(sentence) {
    chosen()?.removeAttribute("aria-current");
    sentence.setAttribute("aria-current", "true");
    for (const link of sheet().querySelectorAll(".sentence")) link.tabIndex = link === sentence ? 0 : -1;
    for (const field of sheet().querySelectorAll("[name=at]")) field.value = sentence.dataset.at;
    history.replaceState(null, "", address(sentence));
  }

  function choose(sentence) {
    stopWriting();
    mark(sentence);
    sentence.focus({ preventScroll: true });
    sentence.scrollIntoView({ block: "nearest" });
  }

  const address = (sentence) => `${sheet().dataset.address}&at=${sentence.dataset.at}`;
  const visit = (sentence) => (sentence.closest(".beyond") ? load(address(sentence)) : choose(sentence));

  async function load(url, options = {}) {
    sheet().ariaBusy = "true";
    const answer = await fetch(url, { ...options, headers: { "X-Sheet": "1" } }).catch(() => null);
    const page = new DOMParser().parseFromString((await answer?.text()) ?? "", "text/html");
    const fresh = page.getElementById("sheet");
    if (!answer?.ok || !fresh) waiting.length = 0;
    if (!fresh) {
      sheet().ariaBusy = null;
      return toast(page.querySelector("[data-detail]")?.textContent ?? "The server did not answer. Try again.");
    }
    const top = chosen().getBoundingClientRect().top;
    const turned = one(".position:not(th)").textContent !== fresh.querySelector("td.position").textContent;
    const shown = sheet().querySelector(`[data-at="${fresh.querySelector(".sentence[aria-current]").dataset.at}"]`);
    sheet().replaceWith(fresh);
    if (turned) scrollBy(0, chosen().getBoundingClientRect().top - top);
    if (!options.method && !shown?.closest(".beyond")) chosen().scrollIntoView({ block: "center" });
    choose(chosen());
    announcer.textContent = one(".said")?.textContent ?? "";
    if (one("[data-typed]")) startWriting(one("textarea").value);
    await followJob();
  }

  async function followJob() {
    const job = sheet().dataset.waiting;
    if (!job) return;
    // The links are about to change, so a key that is pressed now could hit any of them.
    await new Promise((resume) => setTimeout(resume, 350));
    waiting.length = 0;
    await load(`${address(chosen())}&job=${job}`, { method: "GET" });
  }

  function submit(button) {
    const fields = new URLSearchParams(new FormData(button.form, button));
    if (button.name === "jump") return load(`${location.pathname}?${fields}`);
    return load(address(chosen()), { method: "POST", body: fields });
  }

  function startWriting(text = chosen().textContent) {
    const box = document.getElementById("writing");
    if (!box) return;
    chosen().after(box);
    chosen().hidden = true;
    const field = box.querySelector("textarea");
    field.value = text;
    field.focus();
  }

  function stopWriting() {
    if (!writing()) return;
    one(".toolbar > details").append(writing());
    chosen().hidden = false;
  }

  const save = () => writing() && submit(one("[value=correct]"));

  function cut() {
    const field = one("textarea");
    field.setRangeText("\n", field.selectionStart, field.selectionStart);
    return save();
  }

  function step(by) {
    const cell = chosen().parentElement;
    const beside = by > 0 ? chosen().nextElementSibling : chosen().previousElementSibling;
    const row = by > 0 ? cell.parentElement.nextElementSibling : cell.parentElement.previousElementSibling;
    const own = row?.cells[cell.cellIndex].querySelectorAll(".sentence");
    const next = beside ?? [...(own?.length ? own : (row?.querySelectorAll(".sentence") ?? []))].at(by > 0 ? 0 : -1);
    return next && visit(next);
  }

  function across(column) {
    const next = chosen().closest("tr").cells[column].querySelector(".sentence");
    return next && choose(next);
  }

  function press(control) {
    if (!control) return;
    if (control.matches("[data-write]")) return startWriting();
    if (control.matches("button")) return submit(control);
    document.getElementById("keys").open = true;
    document.getElementById("keys").scrollIntoView();
  }

  const MOVES = {
    ArrowUp: () => step(-1),
    ArrowDown: () => step(1),
    ArrowLeft: () => across(1),
    ArrowRight: () => across(2),
  };

  document.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (event.isComposing || event.altKey) return;
    let work;
    if (target.closest("#writing")) {
      if (key === "Escape") work = () => choose(chosen());
      if (key === "Enter" && target.matches("textarea")) work = event.shiftKey ? cut : save;
    } else if (target !== document.body && !target.closest("#sheet")) {
      return;
    } else if (event.ctrlKey || event.metaKey) {
      if (key === "z" && !event.shiftKey) work = () => press(one("[value=undo]"));
    } else {
      const arrow = key.startsWith("Arrow") && event.shiftKey;
      const name = key === "Enter" && target.matches(".sentence") ? "e" : arrow ? `Shift+${key}` : key;
      const control = () => one(`[data-key="${CSS.escape(name)}"]`);
      work = MOVES[name] ?? (control() && (() => press(control())));
    }
    if (!work) return;
    event.preventDefault();
    if (!(event.repeat && working)) inTurn(work);
  });

  document.addEventListener("click", (event) => {
    const target = event.target.closest("#sheet :is(.sentence, [data-go], button)");
    if (!target || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    // The sheet may be replaced before this click has its turn, so things are found again then.
    const at = (target.matches(".sentence") ? target : target.closest("tr")?.querySelector(".sentence"))?.dataset.at;
    const sentence = () => one(`[data-at="${at}"]`);
    inTurn(() => {
      if (target.matches("[data-go]")) return load(target.getAttribute("href"));
      if (target.matches("[data-cancel]")) return choose(chosen());
      if (target.matches("[data-cut]")) return cut();
      if (target.value === "correct") return save();
      if (writing() && one("textarea").value !== chosen().textContent) return toast("Save or cancel your correction first.");
      if (target.dataset.key) return press(one(`[data-key="${CSS.escape(target.dataset.key)}"]`));
      if (!sentence()) return;
      if (target.matches(".sentence")) return event.detail > 1 ? startWriting() : visit(sentence());
      choose(sentence());
      return press(one("[value=confirm]"));
    });
  });

  const query = new URLSearchParams(location.search);
  if (["pair", "at", "row"].some((name) => query.has(name))) chosen().scrollIntoView({ block: "center" });
  mark(chosen());
  inTurn(followJob);
})();
