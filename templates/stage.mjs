// Copies the parts of ECharts and KaTeX that pages load into libraries/, which the binary embeds.
import { cpSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";

for (const library of ["echarts", "katex"]) {
  rmSync(`libraries/${library}`, { recursive: true, force: true });
  mkdirSync(`libraries/${library}`);
  cpSync(`node_modules/${library}/LICENSE`, `libraries/${library}/LICENSE`);
}
cpSync("node_modules/echarts/NOTICE", "libraries/echarts/NOTICE");
cpSync("node_modules/echarts/dist/echarts.min.js", "libraries/echarts/echarts.min.js");
cpSync("node_modules/katex/dist/katex.min.js", "libraries/katex/katex.min.js");

// Every current browser reads WOFF2, so the two older copies of each font are left out.
for (const font of readdirSync("node_modules/katex/dist/fonts").filter((name) => name.endsWith(".woff2"))) {
  cpSync(`node_modules/katex/dist/fonts/${font}`, `libraries/katex/fonts/${font}`);
}
const styles = readFileSync("node_modules/katex/dist/katex.min.css", "utf8");
writeFileSync("libraries/katex/katex.min.css", styles.replace(/,url\([^)]*\.(woff|ttf)\) format\("[a-z]+"\)/g, ""));
