import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

/** Each folder of the page may import only from those before it. */
const LAYERS = [
  "engine",
  "api",
  "state",
  "widgets",
  "analysis",
  "panels",
  "editor",
  "scene",
  "stage",
  "study",
  "improve",
  "steps",
  "dialogs",
];

const oneWayImports = LAYERS.slice(0, -1).flatMap((layer, position) =>
  ["", "*/"].map((depth) => ({
    files: [`www/${layer}/${depth}*.{ts,tsx}`],
    rules: {
      "no-restricted-imports": [
        "error",
        {
          patterns: [
            { regex: `^(\\.\\./){${depth ? 2 : 1}}(${LAYERS.slice(position + 1).join("|")})/` },
          ],
        },
      ],
    },
  })),
);

export default defineConfig(
  { ignores: ["dist", "lib", "target", "www/generated", "test-results"] },
  js.configs.recommended,
  typescript.configs.strict,
  { files: ["scripts/**"], languageOptions: { globals: { WebAssembly: "readonly" } } },
  oneWayImports,
  {
    files: ["www/**"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
);
