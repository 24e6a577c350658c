// Runs calculator.wasm on the text of the page. main.rs describes the mailbox.

const PAGE = 65536;

/** @typedef {{ main(argc: number, argv: number): number, memory: WebAssembly.Memory }} Exports */

const [code, web] = await Promise.all([
  load("calculator.wasm").then((response) => response.arrayBuffer()).then(WebAssembly.compile),
  load("calculator.web").then((response) => response.text()),
]);
// A run with no input tells where the mailbox is.
const mailbox = (await instantiate()).main(0, 0) * PAGE;

element("run").addEventListener("click", async () => {
  const [line, fault, output] = await run(/** @type {HTMLTextAreaElement} */ (element("input")).value);
  element("output").textContent = output;
  element("fault").textContent = fault && `${fault}\n${web.split("\n")[Number(line) - 1] ?? ""}`;
});
element("run").removeAttribute("disabled");

/**
 * @param {string} input
 * @returns {Promise<string[]>} the line of a fault, the fault, and the output
 */
async function run(input) {
  const { main, memory } = await instantiate();
  const { read } = new TextEncoder().encodeInto(input, new Uint8Array(memory.buffer, mailbox, PAGE));
  if (read < input.length) return ["", "the input is too long", ""];
  main(0, 0);
  // The memory may have grown, which gives it a new buffer.
  return new TextDecoder().decode(new Uint8Array(memory.buffer, mailbox, PAGE)).split("\0", 3);
}

/** @returns {Promise<Exports>} */
async function instantiate() {
  return /** @type {Exports} */ ((await WebAssembly.instantiate(code)).exports);
}

/** @param {string} name */
async function load(name) {
  const response = await fetch(name);
  if (response.ok) return response;
  throw new Error((element("fault").textContent = `cannot load ${name}`));
}

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}
