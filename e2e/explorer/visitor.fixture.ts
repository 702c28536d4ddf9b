import { mkdirSync } from 'node:fs';
import { join } from 'node:path';

export const DESKTOP = { width: 1280, height: 800 };
export const PHONE = { width: 360, height: 740 };

/** One tab on the explorer. It notes every error, and every request that leaves the origin. */
export class Visitor {
  readonly problems = [];

  constructor(
    readonly page,
    readonly origin,
  ) {
    page.setDefaultTimeout(30_000);
    page.on('pageerror', (error) => this.problems.push(error.message));
    page.on('dialog', (dialog) => this.problems.push(`a dialog: ${dialog.message()}`));
    page.on('console', (message) => {
      if (['error', 'warning'].includes(message.type())) this.problems.push(message.text());
    });
    page.on('request', (request) => {
      const url = request.url();
      const isStray = !url.startsWith(`${origin}/`) || url.endsWith('/trap');
      if (isStray && !url.startsWith('data:')) this.problems.push(`a request for ${url}`);
    });
  }

  static async open(browser, origin) {
    return new Visitor(await browser.newPage({ viewport: DESKTOP }), origin);
  }

  /** Resolves once the page shows all these, and loads nothing more. */
  async visit(path, ...texts) {
    await this.page.goto(`${this.origin}/explorer#/${path}`);
    await this.sees(...texts);
  }

  async sees(...texts) {
    const shows = (wanted) => {
      const main = document.querySelector('main');
      const isLoaded = main && !main.querySelector('[aria-busy]');
      return isLoaded && wanted.every((text) => main.textContent.includes(text));
    };
    await this.page.waitForFunction(shows, texts, { polling: 25 }).catch(async (cause) => {
      const shown = await this.page.textContent('main');
      throw new Error(`expected ${JSON.stringify(texts)} in: ${shown} ${this.problems}`, { cause });
    });
  }

  async search(text) {
    await this.page.keyboard.press('/');
    await this.page.keyboard.insertText(text);
    await this.page.keyboard.press('Enter');
  }

  focused() {
    return this.page.evaluate(() => {
      const { activeElement: element } = document;
      const name = element.getAttribute('aria-label') ?? element.textContent;
      return { tag: element.tagName, name, outline: getComputedStyle(element).outlineStyle };
    });
  }

  /** By how many pixels the page is wider than its window. */
  overflow() {
    return this.page.evaluate(() => {
      const { scrollWidth, clientWidth } = document.documentElement;
      return scrollWidth - clientWidth;
    });
  }

  /** Only if `EXPLORER_SCREENSHOTS` names a folder. */
  async picture(name) {
    const folder = process.env.EXPLORER_SCREENSHOTS;
    if (!folder) return;
    mkdirSync(folder, { recursive: true });
    const path = join(folder, `${name.replaceAll(' ', '-')}.png`);
    await this.page.screenshot({ path, fullPage: true });
  }

  /** For a test that provokes refusals, each of which the browser logs. */
  forgetFailedRequests() {
    const others = this.problems.filter((text) => !text.startsWith('Failed to load resource'));
    this.problems.splice(0, Infinity, ...others);
  }
}
