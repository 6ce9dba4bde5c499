// Runs the calculator away from the page, so that a long calculation never freezes it.

/** @type {Promise<WasmCalculator>} */
let calculator;

/** @param {MessageEvent<{module: Uint8Array<ArrayBuffer>, seed: number, progress: string} | string>} message */
self.onmessage = async ({ data }) => {
  if (typeof data !== "string") {
    calculator = (async () => {
      // WebKit refuses to stream a Blob in a page that was opened from disk.
      const unzipped = new Response(data.module).body?.pipeThrough(new DecompressionStream("gzip"));
      await wasm_bindgen({ module_or_path: await new Response(unzipped).arrayBuffer() });
      return new wasm_bindgen.Calculator(data.seed, data.progress);
    })();
    return;
  }
  try {
    self.postMessage((await calculator).reply(data));
  } catch (error) {
    self.postMessage(JSON.stringify({ failure: String(error) }));
  }
};
