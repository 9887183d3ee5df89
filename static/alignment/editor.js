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

  async function ask(url, options) {
    const answer = await fetch(url, { ...options, headers: { "X-Sheet": "1" } }).catch(() => null);
    const page = new DOMParser().parseFromString((await answer?.text().catch(() => "")) ?? "", "text/html");
    const fresh = page.getElementById("sheet");
    const ok = Boolean(answer?.ok && fresh);
    if (!ok) waiting.length = 0;
    if (!fresh) toast(page.querySelector("[data-detail]")?.textContent ?? "Not saved: the server did not answer.");
    return { fresh, ok };
  }

  function show(fresh, { centred = false, at = null } = {}) {
    const firstRow = (root) => root.querySelector("td.position").textContent;
    const turned = firstRow(sheet()) !== firstRow(fresh);
    const top = chosen().getBoundingClientRect().top;
    sheet().replaceWith(fresh);
    mark(one(`[data-at="${at}"]`) ?? chosen());
    if (centred) chosen().scrollIntoView({ block: "center" });
    else if (turned) scrollBy(0, chosen().getBoundingClientRect().top - top);
    choose(chosen());
    announcer.textContent = one(".said")?.textContent ?? "";
    if (one("[data-typed]")) startWriting(one("textarea").value);
  }

  async function load(url, { centred, preview, ...options } = {}) {
    if (!(await confirming)) return;
    const before = sheet().cloneNode(true);
    if (writing()) before.querySelector("textarea").value = one("textarea").value;
    sheet().ariaBusy = "true";
    preview?.();
    const { fresh } = await ask(url, options);
    if (!fresh) return void sheet().replaceWith(before);
    show(fresh, { centred });
    await followJob();
  }

  // Confirming shows at once and is sent in the background, each with the state that was on screen.
  let confirming = Promise.resolve(true);
  let unsent = 0;
  function confirmAhead(button) {
    const row = chosen().closest("tr");
    const next = sentencesIn(row.nextElementSibling, chosen().parentElement.cellIndex)[0];
    if (!next || next.closest(".beyond")) return send(button);
    if (row.matches(".confirmed")) return choose(next);
    const request = [address(chosen()), { method: "POST", body: fieldsOf(button) }];
    const before = row.cloneNode(true);
    row.className = "confirmed";
    row.querySelector(".state").replaceChildren(one("#confirmed-badge").content.cloneNode(true));
    choose(next);
    unsent++;
    const mine = (confirming = confirming.then(async (going) => {
      const { fresh, ok } = going ? await ask(...request) : {};
      unsent--;
      if (fresh && (!ok || confirming === mine)) show(fresh, { at: ok ? chosen().dataset.at : null });
      else if (!ok) {
        row.className = before.className;
        row.querySelector(".state").replaceWith(before.querySelector(".state"));
      }
      if (confirming === mine) confirming = Promise.resolve(true);
      return ok;
    }));
  }

  // What these actions will give, drawn while the server commits them.
  const PREVIEWS = {
    merge(row) {
      const below = row.nextElementSibling;
      for (const column of below ? [1, 2] : []) row.cells[column].append(...below.cells[column].querySelectorAll(".sentence"));
      below?.remove();
    },
    up(row, own, column) {
      row.previousElementSibling?.cells[column].append(...own.slice(0, own.indexOf(chosen()) + 1));
    },
    down(row, own, column) {
      row.nextElementSibling?.cells[column].prepend(...own.slice(own.indexOf(chosen())));
    },
  };

  async function followJob() {
    const job = sheet().dataset.waiting;
    if (!job) return;
    // The links are about to change, so a key that is pressed now could hit any of them.
    await new Promise((resume) => setTimeout(resume, 350));
    waiting.length = 0;
    await load(`${address(chosen())}&job=${job}`);
  }

  const fieldsOf = (button) => new URLSearchParams(new FormData(button.form, button));

  async function send(button) {
    // Confirmations that are under way replace the sheet, and with it the form.
    const { value } = button;
    if (!(await confirming)) return;
    const body = fieldsOf(one(`button[value="${value}"]`));
    if (button.name === "jump") return load(`${location.pathname}?${body}`, { centred: true });
    const cell = chosen().parentElement;
    const preview = () => PREVIEWS[value]?.(cell.parentElement, [...cell.querySelectorAll(".sentence")], cell.cellIndex);
    return load(address(chosen()), { method: "POST", body, preview });
  }

  const submit = (button) => (button.value === "confirm" ? confirmAhead(button) : send(button));
  const edit = async () => (await confirming) && startWriting();

  // A row's sentences in that column, or in the other if it has none there.
  function sentencesIn(row, column) {
    const own = row?.cells[column].querySelectorAll(".sentence");
    return [...(own?.length ? own : (row?.querySelectorAll(".sentence") ?? []))];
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
    const next = beside ?? sentencesIn(row, cell.cellIndex).at(by > 0 ? 0 : -1);
    return next && visit(next);
  }

  function across(column) {
    const next = chosen().closest("tr").cells[column].querySelector(".sentence");
    return next && choose(next);
  }

  function press(control) {
    if (!control) return;
    if (control.matches("[data-write]")) return edit();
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
      if (target.matches("[data-go]")) return load(target.getAttribute("href"), { centred: true });
      if (target.matches("[data-cancel]")) return choose(chosen());
      if (target.matches("[data-cut]")) return cut();
      if (target.value === "correct") return save();
      if (writing() && one("textarea").value !== chosen().textContent) return toast("Save or cancel your correction first.");
      if (target.dataset.key) return press(one(`[data-key="${CSS.escape(target.dataset.key)}"]`));
      if (!sentence()) return;
      if (target.matches(".sentence")) return event.detail > 1 ? edit() : visit(sentence());
      choose(sentence());
      return press(one("[value=confirm]"));
    });
  });

  addEventListener("beforeunload", (event) => unsent && event.preventDefault());

  const query = new URLSearchParams(location.search);
  if (["pair", "at", "row"].some((name) => query.has(name))) chosen().scrollIntoView({ block: "center" });
  mark(chosen());
  inTurn(followJob);
})();
