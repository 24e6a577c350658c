// What the preview and the search share, and the mark on the chapter in view. The scripts run
// before the body is read, so a large page answers while it loads.
"use strict";

document.documentElement.classList.add("scripted");

/**
 * Makes an element. Strings become text, never markup.
 * @param {string} tag
 * @param {Record<string, string>} attributes
 * @param {...(Node | string)} children
 * @returns {HTMLElement}
 */
function element(tag, attributes, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/**
 * @param {string} selector
 * @param {ParentNode} within
 * @returns {Element[]}
 */
function all(selector, within = document) {
  return [...within.querySelectorAll(selector)];
}

/**
 * The element that a link within the page leads to.
 * @param {Element} link
 * @returns {HTMLElement | null}
 */
function targetOf(link) {
  const address = link.getAttribute("href") ?? "";
  return address.startsWith("#") ? document.getElementById(address.slice(1)) : null;
}

/** @returns {void} */
function markChapter() {
  const links = all("#contents a");
  const current = links.findLast((link) => {
    return (targetOf(link)?.getBoundingClientRect().top ?? Infinity) < innerHeight / 3;
  });
  for (const link of links) link.ariaCurrent = link === current ? "true" : null;

  const contents = document.getElementById("contents");
  if (!contents || !(current instanceof HTMLElement)) return;
  const top = current.offsetTop - contents.scrollTop;
  if (top < 0 || top + current.offsetHeight > contents.clientHeight) {
    contents.scrollTop = current.offsetTop - contents.clientHeight / 2;
  }
}

/**
 * Lets the keyboard reach code, a formula or a table that is too wide and so scrolls. An observer
 * measures each only once it is laid out, which on a large page is when it comes into view.
 * @returns {void}
 */
function watchScrollingBlocks() {
  const observer = new ResizeObserver((entries) => {
    for (const { target } of entries) {
      if (target.scrollWidth > target.clientWidth) target.setAttribute("tabindex", "0");
    }
  });
  for (const block of all(".code, .display, .scroll")) observer.observe(block);
}

addEventListener("DOMContentLoaded", watchScrollingBlocks);
addEventListener("scrollend", markChapter);
addEventListener("load", markChapter);
