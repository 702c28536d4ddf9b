// Ids that mostly name things on the stage, so that a valid body gets past "not found".
import { type AnyType, stringifyJson } from '@iroha-ts/codec';
import type { Random } from '@iroha-ts/consensus/simulator';
import { v2 } from '@iroha-ts/iroha2';
import * as model from '@iroha-ts/model';
import { cidBytes, cidFromBytes } from '@iroha-ts/sorafs';
import { type Overrides, Sampler } from './sampler.js';
import type { Stage } from './stage.js';

const JSON_TEXTS = ['null', '1.5', '"é"', '"\\u0000"', '{"a":[1,true],"b":18446744073709551615}'];
const QUANTITIES = ['0', '1', '2', '0.25', '1000', '79228162514264337593543950335'];
const HASHES = ['11', '23', 'ff'].map((byte) => byte.repeat(32));

function sharedWords(stage: Stage, random: Random): Overrides {
  const { actor, keys, name } = stage;
  return {
    Name: () => random.pick([name, name, name, `${name}b`, '__proto__', 'バラ']),
    PublicKey: () => (random.chance(0.6) ? actor.publicKey : random.pick(keys)),
    Json: () => random.pick(JSON_TEXTS),
    Numeric: () => model.parseNumeric(random.pick(QUANTITIES)),
    NumericSpec: () => ({ scale: random.pick([null, 0, 2]) }),
    Hash: () => random.pick(HASHES),
  };
}

const domainLabel = ({ name }: Stage, random: Random): string =>
  random.chance(0.85) ? name : `${name}b`;

export function nativeSampler(stage: Stage, random: Random): Sampler {
  const domain = (): string => `${domainLabel(stage, random)}.universal`;
  const alias = (): string => `${domainLabel(stage, random)}#${stage.name}.universal`;
  const sampler: Sampler = new Sampler(random, {
    ...sharedWords(stage, random),
    AccountId: () => model.accountIdOf(sampler.sample(model.PublicKeyType)),
    DomainId: domain,
    Cid: () => cidFromBytes(cidBytes('node', random.pick(HASHES))),
    AssetAlias: alias,
    AssetDefinitionId: () => model.deriveAssetDefinitionId(alias()),
    AssetScope: (plain) => (random.chance(0.9) ? model.GLOBAL_SCOPE : plain()),
    AccountAlias: () => ({ label: stage.name, domain: stage.name, dataspace: 0n }),
    Logo: () => 'sorafs://logo',
    SoracloudName: () => domainLabel(stage, random),
    ServiceVersion: () => random.pick(['1', '2']),
    BindingName: () => random.pick(['a', 'a/b']),
    Permission: () => model.permissionOfToken(sampler.sample(model.PermissionToken), stage.json),
    Instruction: (plain) =>
      random.chance(0.05)
        ? model.multisigInstruction(sampler.sample(model.MultisigInstruction), stage.json)
        : plain(),
  });
  return sampler;
}

export function iroha2Sampler(stage: Stage, random: Random): Sampler {
  const jsonOf = (type: AnyType): string =>
    stringifyJson(type, sampler.sample(type), v2.JSON_CONTEXT);
  const sampler: Sampler = new Sampler(random, {
    ...sharedWords(stage, random),
    DomainId: () => domainLabel(stage, random),
    IpfsPath: () => '/ipfs/Qm12',
    Permission: () => {
      const [name, { payload }] = random.pick([...v2.TOKENS]);
      return { name, payload: jsonOf(payload) };
    },
    CustomInstruction: (plain) =>
      random.chance(0.8) ? { payload: jsonOf(v2.MultisigInstructionBox) } : plain(),
  });
  return sampler;
}
