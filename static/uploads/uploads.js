// Folders in the upload form. The server sees only base names, so the paths go in a field beside.
"use strict";

(() => {
  const LITTER = /(^|\/)(\.[^/]*|__MACOSX|~\$[^/]*|Thumbs\.db|desktop\.ini)(\/|$)/i;
  const paths = new WeakMap();
  const field = (name) => document.querySelector(`#upload-form [name=${name}]`);

  function describe() {
    const listed = [...field("file").files].map((file) => paths.get(file) ?? file.name);
    const folders = new Set(listed.filter((path) => path.includes("/")).map((path) => path.split("/")[0]));
    field("paths").value = folders.size ? JSON.stringify(listed) : "";
    document.getElementById("folders").textContent = folders.size
      ? `${listed.length.toLocaleString("en")} files, from ${[...folders].join(", ")}`
      : "";
  }

  function add(found) {
    const all = new Map([...field("file").files].map((file) => [paths.get(file) ?? file.name, file]));
    for (const [path, file] of found) {
      if (LITTER.test(path)) continue;
      // Two folders may have one name, and both are wanted.
      let free = path;
      for (let n = 2; all.has(free) && all.get(free).size !== file.size; n++) free = path.replace(/^[^/]*/, `$& (${n})`);
      all.set(free, file);
      paths.set(file, free);
    }
    const transfer = new DataTransfer();
    for (const file of all.values()) transfer.items.add(file);
    field("file").files = transfer.files;
    describe();
  }

  async function walk(entry) {
    if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((...ends) => entry.file(...ends))]];
    const reader = entry.createReader();
    const found = [];
    // A reader gives a folder's entries a batch at a time.
    for (let batch; (batch = await new Promise((...ends) => reader.readEntries(...ends))).length; ) {
      found.push(...(await Promise.all(batch.map(walk))).flat());
    }
    return found;
  }

  document.addEventListener("change", ({ target }) => {
    if (target === field("file")) describe();
    if (target.id !== "folder-picker") return;
    add([...target.files].map((file) => [file.webkitRelativePath, file]));
    target.value = "";
  });

  document.addEventListener("click", ({ target }) => {
    if (target.closest("[data-pick-folder]")) document.getElementById("folder-picker").click();
    if (!target.closest("[data-confirm-all]")) return;
    for (const group of document.querySelectorAll("#pairs [role=radiogroup]:not(:has(:checked))")) {
      group.querySelector("[value=confirm]").checked = true;
    }
  });

  const accepts = ({ target }) => field("file") && target.closest("#upload-form") && !target.matches("[name$=mapping]");
  document.addEventListener("dragover", (event) => accepts(event) && event.preventDefault());
  document.addEventListener("drop", async (event) => {
    const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
    if (!accepts(event) || !entries.length) return;
    event.preventDefault();
    add((await Promise.all(entries.map(walk))).flat());
  });
})();
