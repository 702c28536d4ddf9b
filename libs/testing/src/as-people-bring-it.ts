// The forms in which files are saved and ids are pasted, as rows for `test.each`.

export type Form<Output> = readonly [name: string, change: (text: string) => Output];

const crlf = (text: string): string => text.replaceAll('\n', '\r\n');
const utf16 = (text: string): Buffer => Buffer.from(crlf(text), 'utf16le');

export const SAVED_FORMS: readonly Form<Buffer>[] = [
  ['a BOM', (text) => Buffer.from(`\ufeff${text}`)],
  ['CRLF', (text) => Buffer.from(crlf(text))],
  ['UTF-16LE', (text) => utf16(`\ufeff${text}`)],
  ['UTF-16BE', (text) => utf16(`\ufeff${text}`).swap16()],
  ['UTF-16LE and no BOM', utf16],
  ['UTF-16BE and no BOM', (text) => utf16(text).swap16()],
  ['blank lines at the end', (text) => Buffer.from(`${text}\n \n\t\r\n\n`)],
];

/** For JSON that is printed with an indent. */
export function withCommentsAndCommas(json: string): string {
  const commas = json
    .replace(/([^[{\s])(\n *[\]}])/g, '$1,$2')
    .replace(/([\]}])(\n *[\]}])/g, '$1,$2');
  return `// 設定, "quoted" é\n${commas.replace('\n', ' /* 注\n */\n')}\n// the end`;
}

const FULL_WIDTH_KANA =
  'イロハニホヘトチリヌルヲワカヨタレソツネナラムウノオクヤマケフコエテアサキユメミシヒモセス';
const HALF_WIDTH_KANA = 'ｲﾛﾊﾆﾎﾍﾄﾁﾘﾇﾙｦﾜｶﾖﾀﾚｿﾂﾈﾅﾗﾑｳﾉｵｸﾔﾏｹﾌｺｴﾃｱｻｷﾕﾒﾐｼﾋﾓｾｽ';

function withHalfWidthKana(text: string): string {
  const narrow = (kana: string): string => HALF_WIDTH_KANA[FULL_WIDTH_KANA.indexOf(kana)] ?? kana;
  return text.replace(/[ァ-ン]/g, narrow);
}

export const PASTED_FORMS: readonly Form<string>[] = [
  ['spaces and a line break', (id) => ` \t${id} \r\n`],
  ['no-break spaces', (id) => `\u00a0${id}\u00a0`],
  ['ideographic spaces and half-width kana', (id) => `\u3000${withHalfWidthKana(id)}\u3000`],
];
