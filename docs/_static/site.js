// A search result quotes a page's prose: no theme, code, solution or LaTeX.
function proseOf(html, anchor) {
  const article = new DOMParser().parseFromString(html, "text/html").querySelector("article");
  const noProse = ".headerlink, .launch, .still-note, .cell, pre, details, script, style";
  article.querySelectorAll(noProse).forEach((node) => node.remove());
  for (const formula of article.querySelectorAll(".math")) {
    const plain = formula.textContent.trim().match(/^\\\(([^\\_^{]*)\\\)$/);
    formula.replaceWith(plain ? plain[1] : "…");
  }
  const section = anchor && article.querySelector(`[id="${anchor.slice(1)}"]`);
  return (section || article).textContent.replace(/\s+/g, " ");
}
addEventListener("DOMContentLoaded", () => {
  if (typeof Search === "object") Search.htmlToText = proseOf;
});

// A displayed formula shrinks to fit a phone, but only while it stays legible.
const SMALLEST = 0.65;
function fitFormula(box) {
  box.style.removeProperty("--fit");
  const formula = box.querySelector("mjx-math");
  const fit = formula ? (box.offsetWidth - 4) / formula.offsetWidth : 1;
  if (fit < 1) box.style.setProperty("--fit", Math.max(fit, SMALLEST));
  box.classList.toggle("scrolls", fit < SMALLEST);
}

addEventListener("load", async () => {
  await window.MathJax?.startup?.promise;
  const widths = new WeakMap();
  const observer = new ResizeObserver((entries) => {
    for (const { target, contentRect } of entries) {
      if (widths.get(target) !== contentRect.width) {
        widths.set(target, contentRect.width);
        requestAnimationFrame(() => fitFormula(target));
      }
    }
  });
  document.querySelectorAll("div.math").forEach((box) => observer.observe(box));
});
