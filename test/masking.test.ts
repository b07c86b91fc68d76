import { fetchExchange } from '@urql/core';
import { cacheExchange } from '@urql/exchange-graphcache';
import fc from 'fast-check';
import { parse } from 'graphql';
import { describe, expect, test } from 'vitest';
import { withDevtools } from '../src/graphcache';
import { HIDDEN, previewValue } from '../src/model/wording/format';
import { isCredentialName, isCredentialOr } from '../src/protocol/credentials';
import { decodeValue } from '../src/protocol/decode-value';
import { encodeValue } from '../src/protocol/encode-value';
import { createMasker, MASKED, matchesAny } from '../src/protocol/mask';
import { analyze } from '../src/recording';
import { KnownSecrets } from '../src/recording/known-secrets';
import { maskEvents } from '../src/recording/mask-events';
import { recordedApp } from './support/app';

const base64url = (value) => Buffer.from(JSON.stringify(value)).toString('base64url');
const JWT = `${base64url({ alg: 'HS256', typ: 'JWT' })}.${base64url({ sub: 'ada' })}.c2lnbmF0dXJlLW9mLWEtdGVzdA`;
const RANDOM = 'q7Zp3mK9xW2vB8nL4tR6';
const ADDRESS = `0x${'1f98'.repeat(10)}`;
const CARD = '4242424242424242';

const masker = createMasker(isCredentialName);
const masked = (value, using = masker) => decodeValue(using.value(encodeValue(value)));
const words = (text) => text.trim().split(/\s+/);

describe('names', () => {
  test.each(
    words(`authorization Proxy-Authorization authentication Cookie set-cookie cookies cookieHeader password passwd passWord
      newPassword password2 password_confirmation passwordHash newpassword passphrase passcode pwd userPwd pass smtp_pass dbPass
      otp otpCode totp secret clientSecret client_secret CLIENTSECRET secretKey secretAccessKey secretId secretAnswer token tokens
      accessToken access_token accesstoken refreshToken idToken id_token authToken X-CSRF-Token x-csrftoken XSRF-TOKEN _csrf
      csrfmiddlewaretoken tokenValue tokenString token2 githubToken nextToken tokenForUserName refreshTokenId credential credentials
      X-Amz-Credential bearer jwt JWTs userJWT apiKey APIKey api_key x-api-key apikey accessKeyId privateKey privateKeyEth authKey
      Ocp-Apim-Subscription-Key sessionId session_key JSESSIONID PHPSESSID auth x-auth basicAuth authHeader authCode
      authorizationCode passwordResetUrl x-hasura-admin-secret signingKey recoveryCodes mnemonic seedPhrase pin cvv cvv2 CVC
      x-rapidapi-key oauthKey usersession_id sessionIdentifier cardCvv cvvNum securityCode cardNumber card_number
      userpwd passwordAttempt tokenInput inputToken usedToken cardVerificationValue`),
  )('%s is masked, whatever it holds', (name) => {
    expect(masked({ [name]: 'abc', list: [{ [name]: ['123456'] }] })).toEqual({
      [name]: MASKED,
      list: [{ [name]: [MASKED] }],
    });
    expect(previewValue({ [name]: 'abc' }, isCredentialName)).toBe(`{${name}: ${HIDDEN}}`);
  });

  test.each([
    { token0: { id: ADDRESS, symbol: 'UNI', name: 'Uniswap v2', decimals: '18', derivedETH: '0.0021' } },
    { tokens: [{ id: '1' }, { id: RANDOM }], token: { id: 't-1', symbol: 'stETH', standard: 'ERC20', rank: 4 } },
    { tokens: { edges: [{ cursor: RANDOM, node: { owner: { id: ADDRESS }, logoUrl: 'https://a.test/1.png' } }] } },
    { volumeToken0: '1234.5', feesToken1: '0', token0Price: 1.5, totalValueLockedToken0: '1000000000000000000' },
    { volumeToken0: 1e21, volumeToken1: 1e-8, feesToken0: '1E-8', inputTokens: '31', passwordAttempts: 3 },
    { token0: ADDRESS, token: ADDRESS, baseToken: 'ETH', tokenIn: ADDRESS, tokenAddress: RANDOM },
    { tokenId: '42', token_id: RANDOM, tokenIds: [1, 2], tokenURI: 'ipfs://Qm1a2b3c4d5e6f7g8h/1', tokenSymbol: 'uni' },
    { totalTokens: 150, tokens: 12, max_tokens: 4096, promptTokens: '31', tokenCount: 2, tokenizer: 'bpe' },
    { tokenDayDatas: [{ date: 1700000000, priceUSD: '1.01', open: '1' }], tokenType: 'Bearer', tokenExpiresIn: 3600 },
    {
      secretary: 'Ann',
      secretariat: { city: 'Bern' },
      author: 'Bo',
      passenger: 'Cy',
      compass: 'N',
      boardingPass: '7A',
    },
    { cookieConsent: true, cookie_consent: 'accepted', cookiePolicyUrl: 'https://a.test/cookies', hasPassword: false },
    { cookieConsent: { level: 'all' }, token1: { risk: 'low' } },
    { passwordChangedAt: '2024-05-01T10:00:00Z', password_updated_at: 1714557600, passwordStrength: 'weak' },
    { passwordPolicy: { minLength: 8 }, accessTokenExpiresAt: 1714557600000, apiKeyName: 'ci', passwordless: 'email' },
    { key: 'todo-1', sortKey: RANDOM, publicKey: RANDOM, code: 'NOT_FOUND', pin: { lat: 1.5 }, session: { id: '7' } },
    { session: 'Opening talk', access: 'READ_ONLY', signature: 'Best, Ann', authProvider: 'github' },
    { fetchOptions: { credentials: 'include' }, password: null, token: '' },
    { headers: { 'access-control-allow-credentials': 'true' } },
  ])('%j survives', (value) => {
    expect(masked(value)).toEqual(value);
    expect(previewValue(value, isCredentialName, 10_000, 9)).toBe(previewValue(value, () => false, 10_000, 9));
  });

  test.each([
    { tokens: { access: 'abc', refresh: 'abc' } },
    { token: { value: 'abc' } },
    { tokens: [{ github: 'abc' }] },
    { tokenPair: { raw: 'abc' } },
    { tokens: [{ id: 1, token: 'abc' }] },
    { accessToken: { id: 'abc' } },
    { credentials: { user: { anything: 'abc' } } },
    { passwordInput: { first: 'abc' } },
    { token0: 'abc', tokenPolicy: { tokens: { github: 'abc' } } },
    { 'x-session': `abc${RANDOM}`, 'x-tenant-key': `abc${RANDOM}`, apiKeyName: `abc${RANDOM}` },
    { headers: [['Authorization', 'abc']], others: [{ name: 'x-api-key', value: 'abc' }] },
    { map: new Map([['password', 'abc']]) },
  ])('%j loses its secret', (value) => {
    expect(masker.value(encodeValue(value))).not.toContain('abc');
    expect(previewValue(value, isCredentialName, 10_000, 9)).not.toContain('abc');
  });

  test('numbers are masked where they are codes', () => {
    expect(masked({ token: 123456, cvv: 123, backupTokens: [1234], otp: 7n })).toEqual({
      token: MASKED,
      cvv: MASKED,
      backupTokens: [MASKED],
      otp: MASKED,
    });
  });
});

describe('shapes', () => {
  test.each([
    [JWT, MASKED],
    [`Expired: ${JWT}.`, `Expired: ${MASKED}.`],
    [`s_${JWT}; Path=/`, `s_${MASKED}; Path=/`],
    [`${base64url({ alg: 'none' })}.${base64url({ sub: 'ada' })}.`, `${MASKED}.`],
    [`${base64url({ alg: 'dir', enc: 'A256GCM' })}..aXY.Y2lwaGVy.dGFn`, MASKED],
    ['Bearer abc', `Bearer ${MASKED}`],
    ['Refused bearer a1-b2, sorry', `Refused bearer ${MASKED}, sorry`],
    [`Basic ${btoa('ada:pw')}`, `Basic ${MASKED}`],
    [`Using ${'sk'}_live_${RANDOM}`, `Using ${MASKED}`],
    [`-----BEGIN ${'PRIVATE'} KEY-----\nabc\n-----END PRIVATE KEY-----`, MASKED],
    [
      'https://a.test/f?X-Amz-Signature=ab12&X-Amz-Date=2024',
      'https://a.test/f?X-Amz-Signature=%5Bmasked%5D&X-Amz-Date=2024',
    ],
    ['/maps?key=abc&q=Bern#sig=d', '/maps?key=%5Bmasked%5D&q=Bern#sig=%5Bmasked%5D'],
    [`/callback?code=${RANDOM}&lang=de`, '/callback?code=%5Bmasked%5D&lang=de'],
    ['/go?next=%2Fa%3Ftoken%3Dabc', '/go?next=%2Fa%3Ftoken%3D%255Bmasked%255D'],
    [`/reset-password/${RANDOM}?lang=de`, `/reset-password/${MASKED}?lang=de`],
    ['postgres://ada:pw@db/app', `postgres://ada:${MASKED}@db/app`],
    ['Server=db; Password=abc', 'Server=db; Password=%5Bmasked%5D'],
    ['login(password: "was cut', `login(password: "${MASKED}"`],
    [CARD, MASKED],
    ['5555 5555 5555 4444', MASKED],
    ['378282246310005', MASKED],
    ['Card 4242-4242-4242-4242 was declined', `Card ${MASKED} was declined`],
    ["got { password: 'abc', cvv: 123, n: 1 }", `got { password: "${MASKED}", cvv: "${MASKED}", n: 1 }`],
  ])('%s is masked under any name', (text, expected) => {
    expect(masked({ login: text })).toEqual({ login: expected });
    expect(masker.text(text)).toBe(expected);
    expect(masker.text(expected)).toBe(expected);
  });

  test.each([
    btoa('{"id":17,"sort":"name"}'),
    'Basic plan',
    'Basic HTML5',
    'A Bearer token is required',
    'Bearer undefined',
    'Bearer realm="api"',
    'www.example-company.co.uk',
    '/search?q=token&code=US&page=2&tokenId=7',
    `/token/${ADDRESS}`,
    'http://auth:4000/graphql',
    'at login (http://127.0.0.1/src/auth/token.ts?t=1714557600000:10:5)',
    '4242424242424241',
    `0.${CARD}`,
    `gid://shop/Order/${CARD}`,
    `Order:${CARD}`,
    '42424242-4242-4242-4242-424242424242',
  ])('%s survives', (text) => {
    expect(masked({ note: text })).toEqual({ note: text });
  });

  test('a card is known as a number too, but an id or a time is none', () => {
    expect(masked({ number: Number(CARD), card: { number: '4222222222222' } })).toEqual({
      number: MASKED,
      card: { number: MASKED },
    });
    const named = { id: CARD, orderId: Number(CARD), liquidity: CARD };
    expect(masked(named)).toEqual(named);
    // Of each hundred in a row, ten pass a card's checksum.
    const starts = [1714557600000n, 1714557600000000n, 20240501100000n, 4006381333900n, 412345678901234500n];
    const values = starts.flatMap((start) => Array.from({ length: 100 }, (_, step) => String(start + BigInt(step))));
    expect(masked({ values })).toEqual({ values });
  });

  test('a preview does not show the start of what it would have to cut', () => {
    expect(previewValue({ login: JWT }, isCredentialName, 40)).toBe(`{login: "${MASKED}"}`);
  });

  test('a document loses its secret literals, and still parses', () => {
    const document = (secret, number) => `mutation ($password: String = ${secret}) {
      pay(card: { cvv: ${number}, number: ${number === 1 ? `"${CARD}"` : secret} }, credentials: [{ a: ${secret} }, { b: ${secret} }])
      add(tokens: [${secret}, ${secret}], token0: { id: "1" }, first: 10, note: "a: {") { token0 { id } }
    }`;
    expect(masker.text(document('"a\\"b"', 1))).toBe(document(`"${MASKED}"`, `"${MASKED}"`));
    expect(() => parse(masker.text('{ a(url: "https://a.test?key=abc", password: """x\ny""") }'))).not.toThrow();
  });

  test('a secret in any surroundings is taken out, and the masker never throws', () => {
    const noise = fc.array(fc.constantFrom(...words(`" ' { } [ ] : = & ? \\ % a 1 . \ud800 token """`), ' ', '\n'));
    fc.assert(
      fc.property(noise, noise, (before, after) => {
        expect(masker.text(`${before.join('')} ${JWT} ${after.join('')}`)).not.toContain(JWT.split('.')[1]);
      }),
      { seed: 20_261_220, numRuns: 1000 },
    );
  });
});

describe('the user’s names', () => {
  test('a kept name is left alone, unless it is redacted or holds an unmistakable credential', () => {
    const keeping = createMasker(isCredentialOr(['both'], ['NextToken', /^cookies$/, 'barcode', 'key', 'both']));
    const kept = { nextToken: RANDOM, cookies: [{ flavour: 'oat' }], barcode: CARD, url: '/a?key=1' };
    expect(masked(kept, keeping)).toEqual(kept);
    expect(masked({ both: 1, nextToken: JWT, cookies: { password: 'a' } }, keeping)).toEqual({
      both: MASKED,
      nextToken: MASKED,
      cookies: { password: MASKED },
    });
  });

  test('in the page only the given names are masked, with all that stands under them', () => {
    const value = { person: { born: new Date(0), tags: ['a'], url: 'x' }, url: '/a?person=1', token: JWT };
    expect(masked(value, createMasker(matchesAny(['person'])))).toEqual({
      person: { born: MASKED, tags: [MASKED], url: MASKED },
      url: '/a?person=%5Bmasked%5D',
      token: JWT,
    });
  });
});

describe('a saved file', () => {
  test('holds no secret from a variable’s default, or from a list in a message', async () => {
    const errors = [{ message: `errors: [password: "${RANDOM}", x]` }];
    const { client, recorder } = await recordedApp({ client: { fetch: async () => Response.json({ errors }) } });
    await client.mutation('mutation M($p: String = "hunter2x") { login(password: $p) }', {});
    const file = recorder.save();
    expect(file).toContain('errors: [password:');
    expect(file).not.toMatch(new RegExp(`hunter2x|${RANDOM}`));
  });

  test('masks by shape in every part, keeps what is asked, and says what it masked', async () => {
    const { client, recorder } = await recordedApp({ client: { fetchOptions: { headers: { 'x-user': JWT } } } });
    await client.query('query ($t: String) { login: echo(text: $t) }', { t: `Basic ${btoa('ada:pw')}` });
    await client.query(`{ nextToken: echo(text: "page-2") paid: echo(text: "${CARD}") }`, {});
    let names: string[] = [];
    const file = recorder.save({ keep: ['nextToken'], onMasked: (given) => (names = given) });
    expect([JWT, btoa('ada:pw'), CARD].filter((secret) => file.includes(secret))).toEqual([]);
    expect(analyze(file).runs[1].results[0].data).toEqual({ nextToken: 'page-2', paid: MASKED });
    expect(names).toEqual(['login', 'paid', 't', 'text', 'x-user']);
  });

  test('keeps a store of coins whole in Graphcache’s events, and takes a JWT out of it', async () => {
    const coin = { __typename: 'Token', id: ADDRESS, symbol: 'UNI', decimals: '18' };
    const pool = { __typename: 'Pool', id: 'p-1', volumeToken0: '12.5', token0: coin };
    const fetch = async () => Response.json({ data: { pool, tokens: [coin], login: JWT } });
    const exchanges = [withDevtools(cacheExchange)({}), fetchExchange];
    const { client, recorder } = await recordedApp({ exchanges, client: { fetch } });
    const fields = '{ id symbol decimals }';
    await client.query(
      `query ($id: ID) { pool(token: $id) { id volumeToken0 token0 ${fields} } tokens(first: 5) ${fields} login }`,
      { id: ADDRESS },
    );
    const withoutTime = (file) => ({ ...JSON.parse(file), savedAt: 0 });
    const whole = recorder.save({ keepCredentials: true });
    expect(whole).toContain('graphcacheWrite');
    expect(withoutTime(recorder.save())).toEqual(withoutTime(whole.replaceAll(JWT, MASKED)));
  });

  const client = { log: 'a', id: 1, mode: 'exchange', debug: true };
  const result = (document, variables, data) => ({
    type: 'result',
    run: { client, document, variables: encodeValue(variables) },
    data: encodeValue(data),
  });

  test('a variable or an alias passes a name on within its own document only', () => {
    const { events } = maskEvents([
      result(
        'query ($id: ID, $u: ID) { a(token: $id, credentials: { user: $u }) { id key: token } }',
        { id: 'a', u: 'b' },
        { id: '1', key: 'c' },
      ),
      result(
        'query ($id: ID) { pools(where: { token: $id }) { key coin: token { id } } }',
        { id: ADDRESS },
        { key: 'k', coin: { id: '2' } },
      ),
    ]);
    expect(events.map(({ run, data }) => [decodeValue(run.variables), decodeValue(data)])).toEqual([
      [
        { id: MASKED, u: MASKED },
        { id: '1', key: MASKED },
      ],
      [{ id: ADDRESS }, { key: 'k', coin: { id: '2' } }],
    ]);
  });

  test('a secret is masked where it turns up again, but not what merely stood beside it', () => {
    const data = { resetPassword: { user: { id: 'user-17' } }, otp: '123456', authorization: 'Bearer undefined' };
    const later = { id: 'user-17', order: '91234567', text: 'undefined is not 123456' };
    const { events } = maskEvents([result('', {}, data), result('', {}, later)]);
    expect(decodeValue(events[1].data)).toEqual({ ...later, text: `undefined is not ${MASKED}` });
  });

  test('routes, the targets of input and the names of sources are masked', () => {
    const source = { kind: 'browser', name: 'https://a.test/?key=abc' };
    const route = (url, target) => ({
      type: 'route',
      client: { ...client, source },
      url,
      trigger: { event: 'click', target },
    });
    const given = [
      route('/in#access_token=tok-12345', 'button “Copy tok-12345”'),
      route('/', 'textbox “Password”'),
      route('/', 'link “Ada”'),
    ];
    const { events } = maskEvents(given, { redact: ['ada'] });
    expect(events.map(({ url, trigger }) => `${url} ${trigger.target}`)).toEqual([
      `/in#access_token=%5Bmasked%5D button “Copy ${MASKED}”`,
      '/ textbox “Password”',
      `/ link “${MASKED}”`,
    ]);
    expect(events[0].client.source.name).toBe('https://a.test/?key=%5Bmasked%5D');
    expect(given[2].trigger.target).toBe('link “Ada”');
  });

  test('any number of secrets is found again', () => {
    const known = new KnownSecrets();
    const secrets = Array.from({ length: 5000 }, (_, index) => `s-${(index * 7919).toString(36)}-é🙂`);
    for (const secret of secrets) known.add(secret);
    expect(known.mask(secrets.join(' and '))).toBe(secrets.map(() => MASKED).join(' and '));
  });
});
