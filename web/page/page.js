// The prompt and its buttons. All mathematics, and all HTML that holds a user's text, comes from the Rust core.

const LONGEST_HISTORY = 500;
const MOST_ENTRIES = 200;
const MOST_CANDIDATES = 12;
const LARGEST_FILE = 4 << 20;
/** A calculation that ends sooner never shows its Stop button. */
const PATIENCE_MS = 150;
/** @type {Record<Ran["activity"], string[]>} */
const ACTIONS = {
  "": [],
  practice: ["hint", "guide", "solution", "skip", "question", "practice stop"],
  guide: ["hint", "solution", "guide stop"],
  exam: ["skip", "questions", "question", "submit"],
};

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 * @returns {T}
 */
function part(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @returns {HTMLElementTagNameMap[Tag]}
 */
function made(tag, properties) {
  return Object.assign(document.createElement(tag), properties);
}

const input = part("input", HTMLTextAreaElement);
const log = part("log", HTMLElement);
const hint = part("hint", HTMLElement);
const replyForm = part("reply", HTMLFormElement);
const course = part("course", HTMLSelectElement);
const topic = part("topic", HTMLSelectElement);
const stopButton = part("stop", HTMLButtonElement);
const clock = made("span", { role: "timer" });

const store = new Store(() => tell("The browser will not store any more, so download your progress before you close the page."));
const engine = new Engine(part("worker", HTMLElement).textContent ?? "", part("module", HTMLElement).textContent ?? "", store.read("progress"));
const typed = store.readList("history");
let placeInHistory = typed.length;
let draft = "";
let running = 0;
/** @type {number | null} */
let deadline = null;
/** What the core last said about the text in the prompt. @type {Typing & {text: string} | undefined} */
let typing;

/** @param {HTMLElement} entry */
function show(entry) {
  log.append(entry);
  if (log.children.length > MOST_ENTRIES) log.firstElementChild?.remove();
  // The end of a short entry, or the start of a long one.
  part("scroller", HTMLElement).scrollTop = entry.offsetTop;
}

/** @param {string} text */
function tell(text) {
  show(made("p", { className: "note", textContent: text }));
}

/** @param {string} label @param {() => void} onclick @returns {HTMLButtonElement} */
function button(label, onclick) {
  return made("button", { type: "button", textContent: label, onclick });
}

/** @param {number} rows @param {number} columns */
function showGrid(rows, columns) {
  const cell = (/** @type {number} */ row, /** @type {number} */ column) =>
    made("input", { ariaLabel: `row ${row + 1}, column ${column + 1}`, required: true, autocomplete: "off", autocapitalize: "off" });
  const cells = Array.from({ length: rows }, (_, row) => Array.from({ length: columns }, (_, column) => cell(row, column)));
  const grid = made("div", { className: "grid" });
  grid.style.gridTemplateColumns = `repeat(${columns}, auto)`;
  grid.append(...cells.flat());
  replyForm.append(grid, made("button", { type: "submit", textContent: "Answer" }));
  replyForm.onsubmit = (event) => {
    event.preventDefault();
    // In a matrix a space could part one entry in two.
    const entry = (/** @type {HTMLInputElement} */ { value }) => (/[\s,;]/.test(value.trim()) ? `(${value})` : value.trim());
    run(`answer [${cells.map((row) => row.map(entry).join(", ")).join("; ")}]`);
  };
}

/** The same question keeps its grid, with what was typed into it. @param {Ran} ran */
function showReplies({ awaited, activity, objects }) {
  const actions = ACTIONS[activity].map((statement) => button(statement, () => run(statement)));
  part("actions", HTMLElement).replaceChildren(...actions, ...(activity === "exam" ? [clock] : []));
  if (awaited && !objects.some((object) => JSON.parse(object).kind === "question")) return;
  replyForm.replaceChildren();
  awaited?.options?.forEach((option, at) => {
    const letter = String.fromCharCode("a".charCodeAt(0) + at);
    replyForm.append(Object.assign(button(`(${letter}) ${option}`, () => run(`answer ${letter}`)), { className: "option" }));
  });
  if (awaited?.rows && awaited.columns) showGrid(awaited.rows, awaited.columns);
  replyForm.hidden = replyForm.children.length === 0;
}

function showTheTime() {
  const left = Math.max(0, (deadline ?? 0) - Math.floor(Date.now() / 1000));
  clock.textContent = left ? `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")} left` : "Time is up: submit";
}

/** @param {Promise<Ran>} request @param {boolean} mayStore @returns {Promise<Ran | undefined>} */
async function carryOut(request, mayStore) {
  running++;
  log.ariaBusy = "true";
  const slow = setTimeout(() => (stopButton.hidden = false), PATIENCE_MS);
  try {
    const ran = await request;
    if (mayStore) store.append("progress", ran.progress);
    if (mayStore && course.value !== ran.course && ran.activity === "") store.write("course", ran.course);
    if (ran.activity === "") course.value = ran.course;
    course.disabled = ran.activity !== "";
    deadline = ran.deadline;
    showTheTime();
    showReplies(ran);
    part("review", HTMLElement).hidden = !ran.hasReview;
    ran.warnings.forEach(tell);
    if (ran.html) show(made("section", { innerHTML: ran.html }));
    return ran;
  } catch (why) {
    tell(`${why instanceof Error ? why.message : why} The session is as it was before that entry.`);
    return undefined;
  } finally {
    clearTimeout(slow);
    if (--running === 0) [stopButton.hidden, log.ariaBusy] = [true, "false"];
    // A button that was pressed may be gone by now.
    if (document.activeElement === document.body) (replyForm.querySelector("input") ?? input).focus({ preventScroll: true });
  }
}

/** @param {string} text @returns {Promise<Ran | undefined>} */
function run(text) {
  return carryOut(engine.ask("run", { text }), true);
}

/** @param {string} text */
function setInput(text) {
  input.value = text;
  suggest();
}

/** @param {string} word @param {string} replacement */
function complete(word, replacement) {
  input.setRangeText(replacement, input.selectionStart - word.length, input.selectionStart, "end");
  input.focus();
  suggest();
}

async function suggest() {
  input.rows = Math.min(8, input.value.split("\n").length);
  const text = input.value.slice(0, input.selectionStart);
  const said = await engine.ask("typing", { text }).catch(() => undefined);
  if (!said || text !== input.value.slice(0, input.selectionStart)) return;
  typing = { ...said, text };
  const offered = said.word ? said.candidates.filter((name) => name !== said.word).slice(0, MOST_CANDIDATES) : [];
  const buttons = offered.map((name) => Object.assign(button(name, () => complete(said.word, name)), { tabIndex: -1 }));
  hint.replaceChildren(...buttons, said.parameters ?? (text ? "" : "Enter runs, Shift+Enter adds a line, Tab completes, ↑ recalls."));
}

/** @param {string[]} names @returns {string} */
function commonStart([first = "", ...others]) {
  let start = first;
  while (others.some((name) => !name.startsWith(start))) start = start.slice(0, -1);
  return start;
}

/** @param {boolean} mayGoOn Whether an unfinished statement gets another line. */
async function enter(mayGoOn) {
  const text = input.value;
  if (!text.trim()) return;
  setInput("");
  if (mayGoOn && running === 0 && (await engine.ask("typing", { text }).catch(() => undefined))?.isUnfinished) {
    return setInput(`${text}\n${input.value}`);
  }
  if (typed.at(-1) !== text) typed.push(text);
  [placeInHistory, draft] = [typed.length, ""];
  store.write("history", JSON.stringify(typed.slice(-LONGEST_HISTORY)));
  await run(text);
}

/** @param {number} step */
function recall(step) {
  if (placeInHistory === typed.length) draft = input.value;
  placeInHistory = Math.max(0, Math.min(typed.length, placeInHistory + step));
  setInput(typed[placeInHistory] ?? draft);
}

input.oninput = suggest;
input.onkeydown = (/** @type {KeyboardEvent} */ event) => {
  const [before, after] = [input.value.slice(0, input.selectionStart), input.value.slice(input.selectionEnd)];
  const known = typing?.text === before ? typing : undefined;
  const longer = commonStart(known?.candidates ?? []);
  if (event.isComposing || event.shiftKey) return;
  if (event.key === "Enter") enter(true);
  else if (event.key === "ArrowUp" && !before.includes("\n")) recall(-1);
  else if (event.key === "ArrowDown" && !after.includes("\n")) recall(1);
  // With nothing to complete, Tab moves on as it does everywhere.
  else if (event.key === "Tab" && known?.word && longer.length > known.word.length) complete(known.word, longer);
  else return;
  event.preventDefault();
};
part("prompt", HTMLFormElement).onsubmit = (event) => {
  event.preventDefault();
  enter(false);
};
stopButton.onclick = () => engine.stop("Stopped.");
document.onkeydown = ({ key }) => {
  if (key === "Escape" && running > 0) engine.stop("Stopped.");
};

/** Shows why under the result that was clicked. @param {HTMLElement} number */
async function explain(number) {
  const said = await engine.ask("why", { result: Number(number.dataset.result), part: number.dataset.part }).catch(() => undefined);
  const result = number.closest(".result");
  if (!said || !result) return;
  if (result.nextElementSibling?.className === "why") result.nextElementSibling.remove();
  const answer = made("div", { className: "why", innerHTML: said.html });
  result.after(answer);
  answer.scrollIntoView({ block: "nearest" });
}

document.onclick = ({ target }) => {
  const pressed = target instanceof Element ? target.closest("button") : null;
  if (pressed?.dataset.result) explain(pressed);
  else if (pressed?.dataset.run) run(pressed.dataset.run);
  else if (pressed?.className === "example") run(pressed.textContent ?? "");
};
course.onchange = () => {
  store.write("course", course.value);
  run(`use ${course.value}`);
};
part("practise", HTMLElement).onclick = () => run(`practice ${topic.value}`);
/** @param {string} name @param {string} text */
function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  made("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60000);
}

/** @param {File | undefined} file */
async function openFile(file) {
  if (!file) return;
  if (file.size > LARGEST_FILE) return tell(`${file.name} is larger than the limit of 4 MB. Run it with gfxcalc in a terminal.`);
  const bytes = await file.arrayBuffer().catch(() => undefined);
  if (!bytes) return tell(`${file.name} cannot be read. Choose a .gfx file.`);
  await carryOut(engine.ask("open", { bytes: Array.from(new Uint8Array(bytes)) }), false);
}

const chooser = part("file", HTMLInputElement);
part("open", HTMLElement).onclick = () => chooser.click();
chooser.onchange = () => openFile(chooser.files?.[0]).then(() => (chooser.value = ""));
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  if (!event.dataTransfer?.files.length) return;
  event.preventDefault();
  openFile(event.dataTransfer.files[0]);
};
part("save", HTMLElement).onclick = async () => download("session.gfx", (await engine.ask("script")).text);
part("review", HTMLElement).onclick = async () => download("exam.html", (await engine.ask("review")).text);
part("progress", HTMLElement).onclick = () => download("progress.jsonl", store.read("progress"));
part("share", HTMLElement).onclick = async () => {
  const link = `${location.href.split("#")[0]}#${encodeURIComponent((await engine.ask("script")).text)}`;
  const field = made("input", { value: link, readOnly: true, ariaLabel: "A link to this session", size: 30 });
  const line = made("p", { textContent: "Copy this link. It runs this session's statements: " });
  line.append(field);
  show(line);
  field.select();
};

/** Nothing that a link's script does is stored. */
async function openLink() {
  let text;
  try {
    text = decodeURIComponent(location.hash.slice(1));
  } catch {
    return tell("The script in this link is damaged: a % is not followed by its code. Ask for the link again.");
  }
  if (text) await carryOut(engine.ask("run", { text }), false);
}

async function start() {
  const choices = await engine.ask("choices");
  course.append(...choices.courses.map(([name, signs]) => made("option", { value: name, textContent: name, title: signs })));
  topic.append(...choices.topics.map(([name, title]) => made("option", { value: name, textContent: `${name}: ${title}` })));
  const chosen = store.read("course");
  // A link means the same to everyone, whatever their own course.
  if (location.hash.length > 1) await openLink();
  else if (choices.courses.slice(1).some(([name]) => name === chosen)) await carryOut(engine.ask("run", { text: `use ${chosen};` }), false);
  await suggest();
  input.focus({ preventScroll: true });
  document.body.dataset.ready = "true";
}

window.onhashchange = openLink;
setInterval(showTheTime, 1000);
start().catch(() => show(made("p", { className: "error", textContent: "This browser cannot run WebAssembly from this page. Try a current Firefox, Chrome or Safari." })));
