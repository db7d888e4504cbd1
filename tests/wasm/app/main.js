import { run } from "./run.js";

window.runInPage = run;

// A worker has no import map, so this one needs the bundler. The playground's does without.
window.runInWorker = (sql) =>
  new Promise((resolve, reject) => {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.onmessage = ({ data }) => resolve(data);
    worker.onerror = reject;
    worker.postMessage(sql);
  });
