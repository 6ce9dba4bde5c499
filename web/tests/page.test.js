// Drives the built page from disk, in Chromium.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import puppeteer from "puppeteer-core";

/** @typedef {import("puppeteer-core").Page} Page */

const PAGE = new URL("../../target/web/gfxcalc.html", import.meta.url).href;
const folder = mkdtempSync(join(tmpdir(), "gfxcalc-"));
// Chromium's own sandbox cannot start as root, as CI often is.
const browser = await puppeteer.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium", args: process.getuid?.() === 0 ? ["--no-sandbox"] : [] });

/** @param {Page} page @param {string} address */
async function visit(page, address) {
  await page.goto("about:blank");
  await page.goto(address);
  await page.waitForSelector("body[data-ready]");
}

/**
 * A test on a fresh page with empty storage, which must raise no error and ask the network for nothing.
 * @param {string} name
 * @param {(page: Page) => Promise<void>} check
 */
function onThePage(name, check) {
  return test(name, async () => {
    const context = await browser.createBrowserContext({ downloadBehavior: { policy: "allow", downloadPath: folder } });
    const page = await context.newPage();
    /** @type {string[]} */
    const faults = [];
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("request", (request) => /^(file|blob|data|about):/.test(request.url()) || faults.push(request.url()));
    await visit(page, PAGE);
    await check(page);
    assert.deepEqual(faults, []);
    await context.close();
  });
}

/** @param {Page} page @param {string} text */
async function sees(page, text) {
  await page.waitForFunction((wanted) => document.getElementById("log")?.textContent?.includes(wanted), { timeout: 20000 }, text);
}

/** @param {Page} page @param {string} text @param {string} expected */
async function enter(page, text, expected) {
  await page.type("#input", text);
  await page.keyboard.press("Enter");
  await sees(page, expected);
}

/** @param {Page} page @param {string} button @param {string} name @returns {Promise<string>} */
async function downloaded(page, button, name) {
  await page.$eval(button, (pressed) => pressed instanceof HTMLElement && pressed.click());
  for (let tries = 0; tries < 100 && !readdirSync(folder).includes(name); tries++) await pause(50);
  return readFileSync(join(folder, name), "utf8");
}

/** @param {Page} page @returns {Promise<string>} */
const inPrompt = (page) => page.$eval("textarea", (prompt) => prompt.value);

await onThePage("every example runs, and a number says why", async (page) => {
  for (const example of await page.$$("button.example")) await example.press("Enter");
  await page.waitForSelector("#log svg");
  assert.equal(await page.$("#log .error"), null);
  await page.click('button.number[data-part="[3]"]');
  await page.waitForSelector(".why math");
  assert.match(await page.$eval(".why", (why) => why.textContent ?? ""), /Why ans\[3\]/);
  await enter(page, "x = 0.8^10", "x ≈ 0.1074");
});

await onThePage("the prompt completes, hints, continues and remembers", async (page) => {
  await page.type("#input", "eyed");
  await page.waitForSelector("#hint button");
  await page.keyboard.press("Tab");
  await page.type("#input", " ");
  await page.waitForFunction(() => document.getElementById("hint")?.textContent === "d n f [bits=]");
  await enter(page, "0 n=3 f=6", "NDC z to eye z");
  await page.type("#input", "det [100 2\n");
  await page.waitForFunction(() => document.querySelector("textarea")?.value.endsWith("\n"));
  await enter(page, "3 4]", "394");
  await page.select("#course", "shirley");
  await visit(page, PAGE);
  await page.keyboard.press("ArrowUp");
  assert.equal(await inPrompt(page), "det [100 2\n3 4]");
  assert.equal(await page.$eval("select", (course) => course.value), "shirley");
});

await onThePage("practice takes a grid and buttons, and keeps its progress", async (page) => {
  await enter(page, 'ask "Which?" scale(2,3)', "Which?");
  await page.focus("#reply input");
  for (const entry of ["1 + 1", "0", "0", "0", "3", "0", "0", "0", "1"]) {
    await page.keyboard.type(entry);
    await page.keyboard.press("Tab");
  }
  await page.keyboard.press("Enter");
  await page.waitForSelector("#log .correct");
  await page.select("#topic", "optics");
  await page.click("#practise");
  await page.locator("#reply .option::-p-text(Everything is in focus)").click();
  await sees(page, "optics 2 of 5");
  await visit(page, PAGE);
  const { version, topic, outcome } = JSON.parse(await downloaded(page, "#progress", "progress.jsonl"));
  assert.deepEqual([version, topic, outcome], [1, "optics", "correct"]);
  await enter(page, "progress", "Progress by topic");
});

await onThePage("an exam has a clock and a review", async (page) => {
  await enter(page, "exam camera minutes=7", "Question 1 of 4");
  assert.match(await page.$eval("[role=timer]", (clock) => clock.textContent ?? ""), /^(7:00|6:5\d) left/);
  await enter(page, "submit", "Marks: 0 of 10");
  assert.match(await downloaded(page, "#review", "exam.html"), /Question 4: unanswered/);
});

await onThePage("a file opens however it was saved, and the session is saved", async (page) => {
  writeFileSync(join(folder, "wide.gfx"), "\ufeffx = 111 × 7\r\n", "utf16le");
  await (await page.$("input[type=file]"))?.uploadFile(join(folder, "wide.gfx"));
  await sees(page, "777");
  await page.evaluate(() => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File(["x + 1000"], "dropped.gfx"));
    document.dispatchEvent(new DragEvent("drop", { dataTransfer }));
  });
  await sees(page, "1777");
  assert.equal(await downloaded(page, "#save", "session.gfx"), "x = 111 × 7\nx + 1000\n");
  await enter(page, "save other.gfx", "Open and Save buttons");
});

await onThePage("a link shows its working, stays text and stores nothing", async (page) => {
  const markup = "<img src=x><script>document.title=1</script>";
  const script = `use vulkan\n# ${markup}\ntitle "${markup}"\nask "${markup}" choice("${markup}", "b")\npractice optics\nanswer a\n${markup}`;
  await visit(page, `${PAGE}#${encodeURIComponent(script)}`);
  await sees(page, "optics 1 of 5");
  await sees(page, markup);
  assert.deepEqual(await page.evaluate(() => [localStorage.length, document.title, document.images.length]), [0, "gfxcalc", 0]);
  await visit(page, `${PAGE}#%E0%A4%A`);
  await sees(page, "damaged");
});

await onThePage("a long calculation can be stopped, and the session is kept", async (page) => {
  await enter(page, "x = 4321", "4321");
  await page.$eval("textarea", (prompt) => (prompt.value = `x = 1;\n${"strip 100000;\n".repeat(20000)}`));
  await page.click("#run");
  await page.locator("#stop").click();
  await sees(page, "Stopped.");
  await enter(page, "x + 1", "4322");
});

await onThePage("refused storage is not fatal", async (page) => {
  await page.evaluateOnNewDocument(() => Object.defineProperty(window, "localStorage", { get: () => JSON.parse("refused") }));
  await visit(page, PAGE);
  await enter(page, "practice optics", "will not store");
  await enter(page, "skip", "optics 2 of 5");
});

await onThePage("nothing sticks out at a phone's width, and the deepest input fits the stack", async (page) => {
  await page.setViewport({ width: 360, height: 640 });
  await enter(page, "lookat (1,2,3) (0,0,0); pipeline (1,1,1) proj=persp(60,1,1,9)", "inside");
  assert.deepEqual(await page.evaluate(() => ["html", "main"].map((name) => document.querySelector(name)?.scrollWidth ?? 0).map((width) => width <= 360)), [true, true]);
  await enter(page, `${"abs(".repeat(98)}-98765${")".repeat(98)} + 1`, "98766");
});

await browser.close();
