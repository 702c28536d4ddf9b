import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../prepare-workspace.js';
import { readJson } from './installed.js';

export const NOTICES_FILE = 'THIRD-PARTY-NOTICES.txt';

const NOTICE = /^(licen[cs]e|unlicense|copying|notice)|^swagger-ui-bundle\.js\.LICENSE/i;
const RULE = '='.repeat(80);

function noticeOf(path) {
  const { name, version, license, licenses, author } = readJson(join(path, 'package.json'));
  const terms = license?.type ?? license ?? licenses?.map(({ type }) => type).join(' OR ');
  const texts = readdirSync(join(root, path), { withFileTypes: true })
    .filter((entry) => entry.isFile() && NOTICE.test(entry.name))
    .map((entry) => readFileSync(join(root, path, entry.name), 'utf8').trim());
  if (!terms && texts.length === 0) throw new Error(`${path} states no licence`);
  const credit = author ? `Its author is ${author.name ?? author}. ` : '';
  const body = texts.join('\n\n') || `${credit}It comes with no licence file.`;
  return `${RULE}\n${name} ${version} (${terms ?? 'see below'})\n${RULE}\n\n${body}\n`;
}

/** The licences of the packages whose code is copied into ours. */
export function notices(packages) {
  const sections = [...new Set([...packages].map(noticeOf))].sort();
  return ['iroha-ts contains code of the following packages.\n', ...sections].join('\n');
}
