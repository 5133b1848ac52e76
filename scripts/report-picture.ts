// Retakes docs/report.png from the example's page: npm start && npx tsx scripts/report-picture.ts
import { pathToFileURL } from "node:url";
import { launchChromium } from "./chromium.js";

const [report = "outputs/uk-pension/trustees.html"] = process.argv.slice(2);
const WIDTH = 880;
const MARGIN = 12;

const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 800 }, deviceScaleFactor: 1.5 });
  await page.goto(pathToFileURL(report).href);
  const last = await page.locator(".summary").boundingBox();
  if (!last) throw new Error(`${report} has no summary.`);
  const clip = { x: 0, y: 0, width: WIDTH, height: last.y + last.height + MARGIN };
  await page.screenshot({ path: "docs/report.png", fullPage: true, clip });
} finally {
  await browser.close();
}
