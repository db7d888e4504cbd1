import js from "@eslint/js";
import globals from "globals";

const inBrowser = ["docs/playground/*.js", "tests/report/*.js", "tests/wasm/app/*.js"];

export default [
  js.configs.recommended,
  { files: ["ext/packaging/node/*.js"], languageOptions: { sourceType: "commonjs" } },
  { files: inBrowser, languageOptions: { globals: globals.browser } },
  { ignores: inBrowser, languageOptions: { globals: globals.node } },
];
