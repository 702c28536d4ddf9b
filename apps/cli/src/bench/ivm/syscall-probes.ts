// Syscalls in a loop, on ordinary values and on the largest or most awkward ones.
import { generatePrivateKey } from '@iroha-ts/crypto';
import { nativeCrypto } from '@iroha-ts/crypto/native';
import { loadProgram } from '@iroha-ts/ivm';
import { compile } from '@iroha-ts/kotodama';
import {
  formatAccountId,
  formatAssetDefinitionId,
  multisigAccountId,
  type MultisigMember,
} from '@iroha-ts/model';
import { authority, context, definition, type Probe, probe, runIn } from './sandbox.js';

/** By a probe's name, a statement over the parameters below. */
const STATEMENTS: Record<string, string> = {
  'the authority': 'authority();',
  'quantities: sum': 'let x = wide + tiny;',
  'quantities: product': 'let x = round * round;',
  'quantities: remainder': 'let x = wide % tiny;',
  'quantities: division': 'divide(wide, round, 28);',
  'quantities: comparison': 'let x = wide < tiny;',
  'quantities: from text': 'numeric(digits);',
  'quantities: to text': 'to_string(wide);',
  'integers: to text': 'to_string(i);',
  'text: joining and comparing': 'let x = text + "a" == text + "a";',
  'text: length': 'len(text);',
  'text: to bytes': 'blob(text);',
  'text: to a name': 'name(word);',
  'bytes: comparing': 'let x = data == data;',
  'bytes: to hex and back': 'hex(to_string(data));',
  'address: reading': 'account_id(address);',
  'address: writing': 'to_string(authority());',
  'address: a multisig': 'to_string(account_id(group));',
  'address: an asset': 'asset_definition(asset);',
  'SHA-256: short': 'sha256("a");',
  'SHA-256: long': 'sha256(data);',
  'SHA3: short': 'sha3("a");',
  'SHA3: long': 'sha3(data);',
  'JSON: parsing arrays': 'json(arrays);',
  'JSON: parsing an object': 'json(members);',
  'JSON: parsing numbered members': 'json(numbered);',
  'JSON: setting a numbered member': 'json("{}").with("1000", 1);',
  'JSON: parsing a number': 'json(number);',
  'JSON: printing an object': 'to_string(object);',
  'JSON: printing a number': 'to_string(huge);',
  'JSON: setting a member': 'object.with("a", 1);',
  'JSON: getting a member': 'object.get_int("k7");',
  'state: writing': 'counts[authority()] = i;',
  'state: reading': 'let x = counts[authority()];',
  'an instruction': 'transfer_asset(authority(), authority(), coin, 1);',
  'an instruction as JSON': 'instruction_json();',
};

function groupAddress(): string {
  const members = Array.from({ length: 8 }, (): MultisigMember => {
    const { publicKey } = nativeCrypto.signer(generatePrivateKey('ed25519'));
    return { public_key: publicKey, weight: 1 };
  });
  return formatAccountId(multisigAccountId(1, members), context.chainDiscriminant);
}

export function syscallProbes(): Probe[] {
  const object = Object.fromEntries(Array.from({ length: 500 }, (_, index) => [`k${index}`, 1]));
  const parameters = {
    wide: ['Numeric', '9'.repeat(120)],
    tiny: ['Numeric', `0.${'7'.repeat(28)}`],
    round: ['Numeric', `${'9'.repeat(45)}.${'0'.repeat(28)}`],
    digits: ['string', '9'.repeat(150)],
    text: ['string', 'é語'.repeat(2000)],
    word: ['string', 'é'.repeat(127)],
    data: ['bytes', 'ab'.repeat(4000)],
    address: ['string', formatAccountId(authority, context.chainDiscriminant)],
    group: ['string', groupAddress()],
    asset: ['string', formatAssetDefinitionId(definition)],
    coin: ['AssetDefinitionId', formatAssetDefinitionId(definition)],
    arrays: ['string', `[${'[],'.repeat(1000)}0]`],
    members: ['string', JSON.stringify(object)],
    numbered: ['string', '{"1000":0}'],
    number: ['string', '9'.repeat(20_000)],
    object: ['Json', object],
    huge: ['Json', 10n ** 70n],
  } as const;
  return Object.entries(STATEMENTS).map(([name, statement]) => {
    const used = Object.entries(parameters).filter(([key]) => statement.split(/\W/).includes(key));
    const source = `state Map<AccountId, int> counts;
      fn main(${used.map(([key, [type]]) => `${key}: ${type}`).join(', ')}) {
        for i in range(1_000_000_000) { ${statement} }
      }`;
    const program = loadProgram(compile(source));
    const payload = Object.fromEntries(used.map(([key, [, value]]) => [key, value]));
    return probe(name, (gas) => runIn(program, gas, { payload }));
  });
}
