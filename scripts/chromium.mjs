// Starts headless Chromium: the one that CHROMIUM names, or else the one on the PATH.
import { execFileSync } from "node:child_process";
import process from "node:process";
import { chromium } from "playwright-core";

/** @param {string[]} args */
export function launch(args = []) {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args });
}
