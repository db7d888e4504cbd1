import { run } from "./run.js";

self.onmessage = async ({ data }) => postMessage(await run(data).catch(String));
