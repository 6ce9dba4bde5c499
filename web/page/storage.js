// What the browser keeps. Storage that is full or refused only means that it lasts until the page is closed.

class Store {
  /** What could not be stored. @type {Map<string, string>} */
  #unsaved = new Map();
  #whenRefused;

  /** @param {() => void} whenRefused Called the first time that something cannot be stored. */
  constructor(whenRefused) {
    this.#whenRefused = whenRefused;
  }

  /** @param {string} name @returns {string} */
  read(name) {
    try {
      return this.#unsaved.get(name) ?? localStorage.getItem(`gfxcalc.${name}`) ?? "";
    } catch {
      return "";
    }
  }

  /** @param {string} name @param {string} text */
  write(name, text) {
    try {
      localStorage.setItem(`gfxcalc.${name}`, text);
      this.#unsaved.delete(name);
    } catch {
      if (this.#unsaved.size === 0) this.#whenRefused();
      this.#unsaved.set(name, text);
    }
  }

  /** Reads afresh, since another tab may have added to it. @param {string} name @param {string} text */
  append(name, text) {
    if (text) this.write(name, this.read(name) + text);
  }

  /** @param {string} name @returns {string[]} */
  readList(name) {
    try {
      const list = JSON.parse(this.read(name));
      return Array.isArray(list) ? list.map(String) : [];
    } catch {
      return [];
    }
  }
}
