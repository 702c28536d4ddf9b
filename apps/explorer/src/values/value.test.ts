import { fromJson, toJson } from '@iroha-ts/codec';
import * as model from '@iroha-ts/model';
import { arbitraryOf } from '@iroha-ts/model/fixtures';
import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import fc from 'fast-check';
import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { PeerProvider } from '../chain/peer.js';
import { ExecutableSteps } from './executable.js';
import { VariantBody } from './value.js';

const context = { chainDiscriminant: model.DEFAULT_CHAIN_DISCRIMINANT };
const client = new QueryClient({ defaultOptions: { queries: { gcTime: Infinity } } });
client.setQueryData(['status'], { status: { blocks: 1, chain: { discriminant: 753 } } });
globalThis.location = new URL('http://127.0.0.1/explorer');

function markupOf(component, props) {
  const page = createElement(PeerProvider, null, createElement(component, props));
  return renderToStaticMarkup(createElement(QueryClientProvider, { client }, page));
}

test.each([
  [
    'instruction',
    model.Instruction,
    (it) => markupOf(ExecutableSteps, { executable: model.executableOf([it]) }),
  ],
  ['event', model.DataEvent, (value) => markupOf(VariantBody, { type: model.DataEvent, value })],
])('any %s that Torii can send is drawn', (_, type, draw) => {
  const property = fc.property(arbitraryOf(type), (value) => {
    const received = fromJson(type, toJson(type, value, context), context);
    expect(draw(received)).not.toMatch(/\[object |>undefined<|Invalid Date/);
  });
  fc.assert(property, { seed: 11, numRuns: 400 });
});

test('a quantity keeps every digit, and its trailing zeros', () => {
  const text = `${'1234567890'.repeat(9)}.0000000000000000000000000100`;
  const markup = markupOf(VariantBody, { type: model.Numeric, value: model.parseNumeric(text) });
  expect(markup.replace(/<.*?>/g, '')).toBe(text);
});
