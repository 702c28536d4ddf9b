import * as model from '@iroha-ts/model';
import { alice, mint, peer, registerPeer, rose, set, TestChain } from '../chain.fixture.js';
import { holdingKey, SOLE_KEY, tables, viewOfHolding } from '../index.js';

const quantity = (amount) => model.parseNumeric(String(amount));

export const bond = (index, amount) => model.bond(peer(index).key, quantity(amount));
export const unbond = (index, amount) => model.unbond(peer(index).key, quantity(amount));

export const settings = (fields = {}) =>
  model.setParameter(
    model.nposParameter({
      stake_asset: rose,
      epoch_length_blocks: 6,
      min_validators: 3,
      min_validator_stake: quantity(10),
      evidence_horizon_blocks: 4,
      slash_fraction_bps: 1000,
      ...fields,
    }),
  );

export const stage = (height) => [
  set('Sumeragi', 'NextMode', 'Npos'),
  set('Sumeragi', 'ModeActivationHeight', height),
];

/** Four permissioned peers and the settings. Alice holds 1,100. */
export const startStakeable = (fields = {}, extra = []) =>
  TestChain.start([
    ...[1, 2, 3].map((index) => registerPeer(index)),
    mint(alice, '1000'),
    settings(fields),
    ...extra,
  ]);

/** At height 3, the first of epoch 1, with alice's `stakes` behind the peers. */
export function startNpos(stakes = [40, 30, 20, 10], fields = {}, extra = []) {
  const chain = startStakeable(fields, extra);
  const bonds = stakes.map((amount, index) => bond(index, amount));
  expect(chain.run(alice, ...bonds, ...stage(3))).toBeNull();
  return chain;
}

/** Commits empty blocks until `height` is the next. */
export function runTo(chain, height) {
  while (chain.ledger.context.height < height) chain.commit();
}

/** By peer index, zero for one that does not validate. */
export const weights = (chain) =>
  [0, 1, 2, 3].map((index) =>
    Number(chain.ledger.context.validators.find(({ key }) => key === peer(index).key)?.weight ?? 0),
  );

export function doubleProposal(chain, index, height, view = 0) {
  const { key, signer } = peer(index);
  const [first, second] = ['11'.repeat(32), '33'.repeat(32)].map((block_hash) => {
    const { genesis_hash } = chain.ledger.context;
    const message = model.proposalMessage(genesis_hash, height, view, block_hash);
    return { block_hash, signature: signer.sign(message) };
  });
  return { kind: 'DoubleProposal', value: { key, height, view, first, second } };
}

export const report = (chain, ...evidence) => chain.commit(chain.block([], { evidence }));

/** As text: what is bonded, and then each unbonding as `quantity@release height`. */
export function stakeOf(chain, account, index) {
  const staker = { account, peer: peer(index).key };
  const holding = chain.ledger.get(tables.holdings, holdingKey(staker));
  if (!holding) return undefined;
  const pool = chain.ledger.get(tables.pools, staker.peer);
  const view = viewOfHolding(staker, holding, pool, chain.ledger.get(tables.npos, SOLE_KEY));
  const parts = view.unbonding.map(
    (part) => `${model.formatNumeric(part.quantity)}@${part.release_height}`,
  );
  return [model.formatNumeric(view.bonded), ...parts].join(' ');
}
