import js from "@eslint/js";

export default [
  js.configs.recommended,
  // A page's scripts share one scope. The type checker sees them together, and finds unknown names.
  { files: ["src/**/*.js"], languageOptions: { sourceType: "script" }, rules: { "no-undef": "off" } },
];
