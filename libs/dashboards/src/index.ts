import type { Board } from './board.js';
import { consensus } from './boards/consensus.js';
import { da } from './boards/da.js';
import { execution } from './boards/execution.js';
import { overview } from './boards/overview.js';
import { soracloud } from './boards/soracloud.js';
import { soradns } from './boards/soradns.js';
import { sorafs } from './boards/sorafs.js';
import { storage } from './boards/storage.js';
import { torii } from './boards/torii.js';
import { dashboardOf } from './dashboard.js';

const BOARDS: readonly Board[] = [
  overview,
  consensus,
  torii,
  execution,
  storage,
  sorafs,
  da,
  soradns,
  soracloud,
];

/** The text of each dashboard's JSON file, by the file's name. Each panel is one line. */
export function dashboardFiles(): Map<string, string> {
  return new Map(
    BOARDS.map((board) => {
      const { panels = [], ...settings } = dashboardOf(board);
      const lines = panels.map((panel) => JSON.stringify(panel)).join(',\n');
      const text = `${JSON.stringify(settings).slice(0, -1)},"panels":[\n${lines}\n]}\n`;
      return [`${board.name}.json`, text];
    }),
  );
}
