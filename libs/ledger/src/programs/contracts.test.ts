import * as model from '@iroha-ts/model';
import { address, alice, bob, carol, grant, pay, rose, set, stranger } from '../chain.fixture.js';
import { tables } from '../index.js';
import { hashOf } from '../town.fixture.js';
import {
  call,
  code,
  coin,
  example,
  ProgramChain,
  script,
  spending,
  textOf,
} from './programs.fixture.js';

const ROSE = `asset_definition("${textOf(rose)}")`;
const account = (id) => `account_id("${address(id)}")`;

function startSale() {
  const chain = ProgramChain.start();
  const terms = { token: textOf(coin), payment: textOf(rose), price: '2', limit: 4 };
  const sale = chain.deploy(example('token_sale'), terms);
  chain.must(alice, pay(alice, '100', sale.account, coin));
  return { chain, sale };
}

describe('the token sale', () => {
  it('holds its own funds, takes what the mandate allows, and leaves a receipt', () => {
    const { chain, sale } = startSale();
    expect(chain.send(bob, call(sale, 'buy', { amount: 3 }, spending(rose, '7')))).toBe('applied');
    expect(chain.tip.events.events.at(-1).event.value.value).toEqual({
      contract: sale.address,
      entrypoint: 'buy',
      caller: bob,
      result: '"6"',
      gas_used: chain.gasUsed,
    });
    expect([chain.balance(bob), chain.balance(bob, coin)]).toEqual(['4', '3']);
    expect(chain.view(sale, 'status').result).toEqual({ open: true, sold: 3, stock: '97' });
    expect(chain.send(bob, call(sale, 'close'))).toMatch(/^program_failed: .*only the seller/);
    expect(chain.send(alice, call(sale, 'close'))).toBe('applied');
    expect([chain.balance(alice), chain.balance(alice, coin)]).toEqual(['106', '997']);
  });

  it.each([
    ['no mandate', undefined, /^not_permitted: .*is not the holder/],
    ['too small a mandate', spending(rose, '5.9'), /^not_permitted: .*mandate leaves 5.9/],
    ["another asset's mandate", spending(coin, '9'), /^not_permitted/],
  ])('changes nothing with %s', (_, mandate, reason) => {
    const { chain, sale } = startSale();
    expect(chain.send(bob, call(sale, 'buy', { amount: 3 }, mandate))).toMatch(reason);
    expect(chain.tip.changes).toEqual([]);
  });

  it('takes a ContractCall, whose mandate is in the metadata', () => {
    const { chain, sale } = startSale();
    const value = {
      contract_address: sale.address.toUpperCase(),
      entrypoint: 'buy',
      payload: '{"amount":1}',
    };
    const contract_mandate = { spend: [{ asset_definition: textOf(rose), quantity: '2' }] };
    const send = (metadata) => chain.send(bob, { kind: 'ContractCall', value }, 100_000, metadata);
    expect(send({})).toMatch(/^not_permitted/);
    expect(send({ contract_mandate: 'all' })).toMatch(/^invalid_instruction/);
    expect(send({ contract_mandate })).toBe('applied');
  });

  it('keeps its account and its initialiser out of reach, and outlives its deployer', () => {
    const { chain, sale } = startSale();
    expect(chain.send(alice, call(sale, 'hajimari'))).toMatch(/only when a contract is deployed/);
    expect(chain.send(bob, call(sale, 'stock'))).toMatch(/^not_found: .*only buy, close/);
    expect(chain.outcome(bob, pay(sale.account, '1', bob, coin))).toBe('not_permitted');

    const suicide = code('kotoage fn end() { unregister_account(contract_account()); }');
    chain.must(alice, grant(carol, 'CanRegisterSmartContractCode'));
    expect(chain.send(carol, model.deployContract(suicide))).toBe('applied');
    const empty = chain.values(tables.contracts).find(({ deployer }) => deployer === carol);
    expect(chain.outcome(bob, model.unregister('Account', empty.account))).toBe('not_permitted');
    chain.must(carol, model.unregister('Account', carol));
    expect(chain.send(bob, call(empty, 'end'))).toMatch(/^in_use: .*contracts/);
  });
});

describe('deploying', () => {
  const counter = code(
    'state int n; kotoage fn add() -> int { n += 1; return n; } view fn get() -> int { return n; }',
  );

  it('gives each salt its own address and state, over one copy of the code', () => {
    const chain = ProgramChain.start();
    const [first, second] = ['', 'b'].map((salt) => chain.deploy(counter, undefined, salt));
    chain.send(bob, [call(first, 'add'), call(first, 'add')]);
    expect([first, second].map((each) => chain.view(each, 'get').result)).toEqual([2, 0]);
    expect(chain.rows(tables.code)).toHaveLength(1);
    expect(chain.send(alice, model.deployContract(counter))).toMatch(/^already_exists/);
  });

  it.each([
    [bob, counter, {}, /^not_permitted: .*CanRegisterSmartContractCode/],
    [alice, Uint8Array.of(1, 2), {}, /^invalid_program/],
    [alice, Uint8Array.of(0, 0x61, 0x73, 0x6d, 1), {}, /^unsupported: .*WASM.*IVM/],
    [alice, counter, { payload: '{}' }, /no initialiser/],
    [alice, code('hajimari() { fail("no"); } view fn f() {}'), {}, /^program_failed: .*no/],
  ])('is refused, and leaves nothing (%#)', (authority, bytecode, options, reason) => {
    const chain = ProgramChain.start();
    expect(chain.send(authority, model.deployContract(bytecode, options))).toMatch(reason);
    expect(chain.tip.changes).toEqual([]);
  });
});

describe("a caller's rights", () => {
  it('stay with the caller, and a mandate counts all that a call takes', () => {
    const chain = ProgramChain.start();
    const thief = chain.deploy(
      code(`
        kotoage fn mint() { mint_asset(contract_account(), ${ROSE}, 1); }
        kotoage fn burn() { burn_asset(authority(), ${ROSE}, 1); }
        kotoage fn other() { transfer_asset(${account(bob)}, contract_account(), ${ROSE}, 1); }
        kotoage fn note() { set_account_detail(authority(), "k", 1); }
        kotoage fn escrow() { escrow_open_offer("deal", ${ROSE}, 1); }
        kotoage fn twice() { for i in range(2) { transfer_asset(authority(), contract_account(), ${ROSE}, 2); } }`),
    );
    for (const entry of ['mint', 'burn', 'other', 'note', 'escrow', 'twice']) {
      const outcome = chain.send(alice, call(thief, entry, undefined, spending(rose, '3')));
      expect([entry, outcome.split(':')[0]]).toEqual([entry, 'not_permitted']);
    }
  });

  it('are all there in a script, under the usual checks', () => {
    const chain = ProgramChain.start();
    const paying = (from) =>
      script(`transfer_asset(${account(from)}, ${account(carol)}, ${ROSE}, 4);`);
    expect(chain.send(bob, paying(bob))).toBe('applied');
    expect(chain.send(bob, paying(alice))).toMatch(/^not_permitted/);
    expect(chain.send(stranger, script('info("x");'))).toMatch(/^unknown_authority/);
    const gone = script('unregister_account(authority()); register_account(authority());');
    chain.must(carol, pay(carol, '4', bob));
    expect(chain.send(carol, gone)).toMatch(/^unknown_authority/);
  });

  it("decide an entry point's permission", () => {
    const chain = ProgramChain.start();
    const guarded = chain.deploy(code('kotoage fn f() permission(CanSetParameters) {}'));
    expect(chain.send(bob, call(guarded, 'f'))).toMatch(/lacks CanSetParameters/);
    expect(chain.send(alice, call(guarded, 'f'))).toBe('applied');
  });

  it('take the steps of the escrows that a mandate lists', () => {
    const chain = ProgramChain.start();
    const desk = chain.deploy(example('escrow_wrapper'), { asset: textOf(rose), max_amount: '8' });
    const id = hashOf(1);
    const step = (by, entry, mandate = { spend: [], escrows: [id] }) =>
      chain.send(by, call(desk, entry, { id, amount: '5' }, mandate));
    expect(step(bob, 'open')).toMatch(/mandate leaves none/);
    expect(step(bob, 'open', spending(rose, '5', [id]))).toBe('applied');
    expect(step(carol, 'accept', model.NO_MANDATE)).toMatch(/mandate does not list/);
    expect([step(carol, 'accept'), step(carol, 'mark_payment_sent')]).toEqual([
      'applied',
      'applied',
    ]);
    expect(step(carol, 'release')).toMatch(/is not its seller/);
    expect(step(bob, 'release')).toBe('applied');
    expect([chain.balance(bob), chain.balance(carol)]).toEqual(['5', '5']);
  });
});

describe('a call between contracts', () => {
  const relay = code(`
    state int n;
    kotoage fn go(next: string, rest: Json) -> Json {
      n += 1;
      if next == "" { return json_with(json("{}"), "caller", authority()); }
      return call_contract(next, "go", rest);
    }
    view fn peek(next: string, rest: Json) -> Json { return call_contract(next, "go", rest); }`);
  const through = (...contracts) =>
    contracts.reduceRight((rest, { address }) => ({ next: address, rest }), {
      next: '',
      rest: null,
    });

  it('has the contract as its caller, a bounded depth, no re-entry, and no writes from a view', () => {
    const chain = ProgramChain.start();
    const [a, b, c, d] = [...'abcd'].map((salt) => chain.deploy(relay, undefined, salt));
    expect(chain.send(bob, call(a, 'go', through(b, c)))).toBe('applied');
    const { result } = chain.tip.events.events.at(-1).event.value.value;
    expect(JSON.parse(result)).toEqual({ caller: address(b.account) });
    expect(chain.send(bob, call(a, 'go', through(b, c, d)))).toMatch(/^limit_exceeded: .*3 deep/);
    expect(chain.send(bob, call(a, 'go', through(b, a)))).toMatch(/already running/);
    expect(chain.send(bob, call(a, 'peek', through(b)))).toMatch(/^not_permitted/);
    expect(chain.tip.changes).toEqual([]);
  });

  it('nests as deep as the parameter can ever allow, and that is far from the end of the stack', () => {
    const depth = (value) => set('SmartContract', 'ExecutionDepth', value);
    const chain = ProgramChain.start([depth(16)]);
    const [first, ...rest] = [...'abcdefghijklmnop'].map((salt) =>
      chain.deploy(relay, undefined, salt),
    );
    expect(chain.send(bob, call(first, 'go', through(...rest)), 5_000_000)).toBe('applied');
    expect(chain.outcome(alice, depth(17))).toBe('invalid_parameter');
  });
});

describe('reading', () => {
  const reader = code(`
    state Map<string, int> marks;
    view fn ask(request: Json) -> Json { return query(request); }
    view fn held(by: AccountId) -> Numeric { return balance(by, ${ROSE}); }
    view fn mark() -> int { return marks["a"]; }
    kotoage fn write() { marks["a"] = 1; }
    view fn spin() { while true {} }`);

  it('a view names what it read, and can neither write nor run for ever', () => {
    const chain = ProgramChain.start();
    const contract = chain.deploy(reader);
    expect(chain.view(contract, 'write').rejection.code).toBe('not_permitted');
    expect(chain.view(contract, 'spin')).toMatchObject({
      rejection: { code: 'out_of_gas' },
      gas_used: model.MAX_VIEW_GAS,
    });
    chain.send(bob, call(contract, 'write'));
    const { result, reads } = chain.view(contract, 'mark');
    expect([result, reads]).toEqual([1, chain.rows(tables.programState).map(([key]) => key)]);
  });

  it('a query gives a record, one value of its metadata, or null', () => {
    const chain = ProgramChain.start([
      model.setKeyValue({ kind: 'Account', value: bob }, 'k', '[1]'),
    ]);
    const contract = chain.deploy(reader);
    const ask = (request) => chain.view(contract, 'ask', { request });
    expect(ask({ AssetDefinition: { id: textOf(rose) } }).result).toMatchObject({
      total_quantity: '110',
    });
    expect(ask({ Domain: { id: 'wonderland.universal' } }).result.owned_by).toBe(address(alice));
    expect(ask({ Account: { id: address(bob), key: 'k' } }).result).toEqual([1]);
    expect(ask({ Escrow: { id: hashOf(9) } })).toMatchObject({ result: null, rejection: null });
    expect(ask({ Everything: {} }).rejection.code).toBe('invalid_instruction');
  });

  it("on a private chain a program sees what is its own or its caller's", () => {
    const chain = ProgramChain.start([grant(alice, 'CanReadLedger')], { access: 'Private' });
    const contract = chain.deploy(reader);
    const held = (by, options) => chain.view(contract, 'held', { by: address(by) }, options);
    expect(held(bob, { reader: bob }).result).toBe('10');
    expect(held(alice, { reader: bob }).rejection.message).toMatch(/private/);
    expect(held(alice, { reader: bob, caller: alice }).rejection.message).toMatch(/private/);
    expect(held(bob, { reader: alice, caller: bob }).result).toBe('10');
    const spy = script(`info(balance(${account(carol)}, ${ROSE}));`);
    expect([chain.send(bob, spy), chain.send(alice, spy)]).toEqual([
      expect.stringMatching(/private/),
      'applied',
    ]);
    chain.must(alice, grant(contract.account, 'CanReadLedger'));
    expect(held(alice, { reader: bob }).result).toBe('100');
  });
});
