// The page's side of the worker. Stopping it loses its memory, so a new one runs the finished requests again.

class Engine {
  /** @type {Worker} */
  #worker;
  /** @type {{request: string, resolve: (reply: any) => void, reject: (why: Error) => void}[]} */
  #waiting = [];
  /** The requests that changed the session. @type {string[]} */
  #finished = [];
  #replaying = 0;
  #source;
  #start;

  /** @param {string} source @param {string} base64 @param {string} progress */
  constructor(source, base64, progress) {
    const text = atob(base64);
    const module = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) module[at] = text.charCodeAt(at);
    this.#source = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    this.#start = { module, progress, seed: Math.floor(Math.random() * 100000) };
    this.#worker = this.#started();
  }

  /** @returns {Worker} */
  #started() {
    const worker = new Worker(this.#source);
    worker.onmessage = ({ data }) => this.#receive(data);
    worker.postMessage(this.#start);
    this.#finished.forEach((request) => worker.postMessage(request));
    this.#replaying = this.#finished.length;
    return worker;
  }

  /** @param {string} text */
  #receive(text) {
    if (this.#replaying > 0) {
      this.#replaying--;
      return;
    }
    const reply = JSON.parse(text);
    if (reply.failure) return this.stop(`The calculator failed (${reply.failure}).`);
    const asked = this.#waiting.shift();
    if (asked && "activity" in reply) this.#finished.push(asked.request);
    asked?.resolve(reply);
  }

  /**
   * @template {keyof Replies} Kind
   * @param {Kind} kind
   * @param {object} [details]
   * @returns {Promise<Replies[Kind]>}
   */
  ask(kind, details = {}) {
    const request = JSON.stringify({ kind, time: Math.floor(Date.now() / 1000), ...details });
    this.#worker.postMessage(request);
    return new Promise((resolve, reject) => this.#waiting.push({ request, resolve, reject }));
  }

  /** @param {string} why */
  stop(why) {
    this.#worker.onmessage = null;
    this.#worker.terminate();
    this.#waiting.splice(0).forEach(({ reject }) => reject(new Error(why)));
    this.#worker = this.#started();
  }
}
