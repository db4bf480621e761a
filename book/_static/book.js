// What every page needs in order to work from a folder, with no server.

addEventListener("DOMContentLoaded", () => {
  if (location.protocol !== "file:") return;
  for (const link of document.querySelectorAll("a[data-copy]")) {
    link.href = `data:application/x-ipynb+json;base64,${link.dataset.copy}`;
  }
});
