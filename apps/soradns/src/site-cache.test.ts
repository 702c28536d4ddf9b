import { SiteCache } from './site-cache.js';

test('a name is denied only once the peer has caught up, and until any name changes', async () => {
  const site = { manifest_digest: null };
  const held = new Map([['old.sora', site]]);
  let react;
  const cache = new SiteCache({
    getAll: async (_, keys) => keys.map((key) => held.get(key)),
    watch: async (_, given) => (react = given),
  });
  await cache.follow();
  expect(await cache.find('old.sora')).toEqual(site);
  await expect(cache.find('new.sora')).rejects.toThrow('catching up');
  react();
  expect(await cache.find('new.sora')).toBeUndefined();
  held.set('new.sora', site);
  expect(await cache.find('new.sora')).toBeUndefined();
  react();
  expect(await cache.find('new.sora')).toEqual(site);
});
