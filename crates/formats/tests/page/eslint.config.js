import js from "@eslint/js";

// Undefined names are left to the type checker, which knows the globals of browsers and of Node.js.
const rules = { "no-undef": "off", eqeqeq: "error", "no-shadow": "error", "prefer-const": "error" };

// Users' names must stay text, so the page's script may not parse markup.
const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML", "write"].map((property) => ({ property }));

export default [js.configs.recommended, { rules: { ...rules, "no-restricted-properties": ["error", ...markup] } }];
