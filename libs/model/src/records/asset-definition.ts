import {
  checked,
  checkLimit,
  enumeration,
  type Infer,
  named,
  nonZero,
  option,
  struct,
  u32,
  unit,
  unitEnum,
  unsupported,
  unsupportedFeature,
  withDefault,
  withJsonOf,
  withText,
  wrapper,
  mapped,
} from '@iroha-ts/codec';
import { AccountId } from '../ids/account-id.js';
import { AssetAlias } from '../ids/alias.js';
import { AssetDefinitionId } from '../ids/asset-definition-id.js';
import { invalidText } from '../ids/invalid-text.js';
import { trimSpaces } from '../ids/unicode.js';
import { MetadataField } from '../values/metadata.js';
import { MAX_SCALE, Numeric } from '../values/numeric.js';
import { Logo, plainText } from '../values/plain-text.js';
import { ownFrame } from '../versioned.js';

const Scale = option(
  checked(u32, (scale) => {
    checkLimit(scale, MAX_SCALE, 'decimal places');
    return scale;
  }),
);

/** The most decimal places that a quantity may have. Null allows any. */
export const NumericSpec = named(
  'NumericSpec',
  withJsonOf(
    mapped(Scale, { decode: (scale) => ({ scale }), encode: ({ scale }) => scale }),
    struct({ scale: Scale }),
    { toForm: (spec) => spec, fromForm: (spec) => spec },
  ),
);
export type NumericSpec = Readonly<Infer<typeof NumericSpec>>;

const Mintability = enumeration({
  Infinitely: unit,
  Once: unit,
  Not: unit,
  /** How many more times it may be minted. */
  Limited: wrapper(nonZero(u32)),
});
export type Mintable = Infer<typeof Mintability>;

export function parseMintable(text: string): Mintable {
  const trimmed = trimSpaces(text);
  if (trimmed === 'Infinitely' || trimmed === 'Once' || trimmed === 'Not') return { kind: trimmed };
  const count = Number(/^Limited\((\d{1,10})\)$/.exec(trimmed)?.[1]);
  if (count >= 1 && count <= 0xffffffff) return { kind: 'Limited', value: count };
  throw invalidText(
    text,
    'a mintability',
    'expected Infinitely, Once, Not or Limited(n) with n > 0',
  );
}

export function formatMintable(mintable: Mintable): string {
  return mintable.kind === 'Limited' ? `Limited(${mintable.value})` : mintable.kind;
}

export const Mintable = named(
  'Mintable',
  withText(Mintability, {
    parse: parseMintable,
    format: formatMintable,
    schema: { pattern: '^(Infinitely|Once|Not|Limited\\([0-9]+\\))$' },
  }),
);

export const BalanceScopePolicy = unitEnum(['Global', 'DataspaceRestricted']);
export type BalanceScopePolicy = Infer<typeof BalanceScopePolicy>;

const Shielded = option(unsupported('shielded assets'));

/** Keeps the layout's place for shielded assets. Only the transparent policy is accepted. */
export const ConfidentialPolicy = named(
  'ConfidentialPolicy',
  struct({
    mode: checked(unitEnum(['TransparentOnly', 'ShieldedOnly', 'Convertible']), (mode) => {
      if (mode !== 'TransparentOnly') throw unsupportedFeature(`shielded assets (${mode})`);
      return mode;
    }),
    vk_set_hash: Shielded,
    poseidon_params_id: Shielded,
    pedersen_params_id: Shielded,
    pending_transition: Shielded,
  }),
);
export type ConfidentialPolicy = Infer<typeof ConfidentialPolicy>;

export const TRANSPARENT_POLICY: ConfidentialPolicy = Object.freeze({
  mode: 'TransparentOnly',
  vk_set_hash: null,
  poseidon_params_id: null,
  pedersen_params_id: null,
  pending_transition: null,
});

const described = {
  id: AssetDefinitionId,
  /** A caption, and never an id. Iroha's own genesis files give none, and then it is empty. */
  name: withDefault(plainText('an asset name', 128), ''),
  description: option(plainText('an asset description', 2048)),
  alias: option(AssetAlias),
  spec: withDefault(NumericSpec, { scale: null }),
  mintable: withDefault(Mintable, { kind: 'Infinitely' }),
  logo: option(Logo),
  metadata: MetadataField,
  balance_scope_policy: withDefault(BalanceScopePolicy, 'Global'),
};
const confidential_policy = withDefault(ConfidentialPolicy, TRANSPARENT_POLICY);

export const NewAssetDefinition = named(
  'NewAssetDefinition',
  struct({ ...described, confidential_policy }),
);
export type NewAssetDefinition = Infer<typeof NewAssetDefinition>;

export const AssetDefinition = named(
  'AssetDefinition',
  struct({ ...described, owned_by: AccountId, total_quantity: Numeric, confidential_policy }),
);
export type AssetDefinition = Infer<typeof AssetDefinition>;
export const AssetDefinitionFrame = ownFrame('AssetDefinition', AssetDefinition);
