// Large files go ahead of their form, in pieces (tus), so that a dropped connection loses only one.
"use strict";

(() => {
  const PIECE = 8 * 2 ** 20;
  // The addresses of the transfers that stand for the form's files.
  let sent = [];

  class Refused extends Error {}

  async function ask(form, method, address, headers = {}, body = null) {
    const token = form.elements.csrfmiddlewaretoken.value;
    const response = await fetch(address, { method, body, headers: { "Tus-Resumable": "1.0.0", "X-CSRFToken": token, ...headers } });
    if (response.ok || (method === "HEAD" && response.status === 404)) return response;
    const { detail = `The server answered ${response.status}.` } = await response.json().catch(() => ({}));
    const passing = [400, 409, 429, 502, 503, 504].includes(response.status) && method !== "POST";
    throw passing ? new Error(detail) : new Refused(detail);
  }

  // The address is remembered, so choosing the same file after a reload goes on where it stopped.
  async function open(form, file) {
    const key = `transfer ${file.size} ${file.lastModified} ${file.name}`;
    const known = localStorage.getItem(key);
    const state = known && (await ask(form, "HEAD", known));
    if (state?.ok) return [known, Number(state.headers.get("Upload-Offset"))];
    const name = btoa(String.fromCharCode(...new TextEncoder().encode(file.name)));
    const created = await ask(form, "POST", "/api/transfers", { "Upload-Length": file.size, "Upload-Metadata": `filename ${name}` });
    localStorage.setItem(key, created.headers.get("Location"));
    return [created.headers.get("Location"), 0];
  }

  async function send(form, file, onProgress) {
    for (let pause = 500; ; pause = Math.min(2 * pause, 15000)) {
      try {
        let [address, offset] = await open(form, file);
        while (offset < file.size) {
          onProgress(offset);
          const piece = await file.slice(offset, offset + PIECE).arrayBuffer().catch(() => {
            throw new Refused(`${file.name} can no longer be read. Choose it again.`);
          });
          await ask(form, "PATCH", address, { "Upload-Offset": offset, "Content-Type": "application/offset+octet-stream" }, piece);
          offset += piece.byteLength;
          pause = 500;
        }
        return address;
      } catch (error) {
        if (error instanceof Refused) throw error;
        toast("The connection has dropped. The upload goes on when it is back.");
        await new Promise((resolve) => setTimeout(resolve, pause));
      }
    }
  }

  document.addEventListener("htmx:confirm", async (event) => {
    const form = event.target;
    if (form.id !== "upload-form") return;
    const files = [...(form.elements.file?.files ?? [])];
    const total = files.reduce((sum, file) => sum + file.size, 0);
    sent = [];
    if (total <= PIECE) return;
    event.preventDefault();
    const [bar, button] = ["progress[data-upload]", "button.primary"].map((part) => form.querySelector(part));
    Object.assign(bar, { hidden: false, max: total, value: 0 });
    button.disabled = true;
    try {
      let done = 0;
      for (const file of files) {
        sent.push(await send(form, file, (offset) => (bar.value = done + offset)));
        done += file.size;
      }
      event.detail.issueRequest(true);
    } catch (error) {
      bar.hidden = true;
      button.disabled = false;
      toast(error.message);
    }
  });

  document.addEventListener("htmx:configRequest", ({ target, detail }) => {
    if (target.id !== "upload-form" || !sent.length) return;
    detail.formData.delete("file");
    detail.formData.set("transfers", sent.join(" "));
  });
})();
