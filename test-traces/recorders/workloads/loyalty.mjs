import { startPhp } from '../servers/launch.mjs';
import { send } from '../support/http.mjs';
import { mix, WorkingSet } from '../support/workload.mjs';
import { escapeXml, textOf } from '../support/xml.mjs';

const ENVELOPE = [
  'xmlns:e="http://schemas.xmlsoap.org/soap/envelope/"',
  'xmlns:m="urn:example:loyalty"',
  'xmlns:xsd="http://www.w3.org/2001/XMLSchema"',
  'xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"',
  'e:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/"',
].join(' ');

const typed = ([name, value]) =>
  `<${name} xsi:type="xsd:${typeof value === 'number' ? 'int' : 'string'}">${escapeXml(value)}</${name}>`;

export const start = ({ port }) => startPhp('loyalty.php', port);

export async function* converse({ port, random }) {
  const newCard = () => ({ number: `6331${random.digits(8)}`, pin: random.digits(4) });
  const cards = new WorkingSet(random, newCard, 5);
  const call = async (operation, fields) => {
    const parameters = Object.entries({ ref: `T${random.digits(7)}`, ...fields })
      .map(typed)
      .join('');
    const { text } = await send(port, 'POST', '/rpc', {
      headers: { 'Content-Type': 'text/xml; charset=utf-8', SOAPAction: '""' },
      body: `<?xml version="1.0"?>\n<e:Envelope ${ENVELOPE}><e:Body><m:${operation}>${parameters}</m:${operation}></e:Body></e:Envelope>`,
    });
    return { ok: textOf(text, 'code') === '0', value: textOf(text, 'value') };
  };
  const onCard = (operation, fields) => call(operation, { card: cards.pick().number, ...fields });
  const enrol = () => {
    const { number, pin } = random.chance(0.2) ? cards.pick() : cards.add(newCard());
    return call('enrol', { cardNo: number, name: random.chance(0.1) ? '' : random.fullName(), pin });
  };
  const redeem = ({ number, pin }, points) =>
    call('redeem', { card: number, pin: random.chance(0.15) ? random.digits(4) : pin, points });
  const replaceCard = async () => {
    const lost = cards.pick();
    const { number } = random.chance(0.2) ? cards.pick() : newCard();
    if ((await call('replaceCard', { lostCard: lost.number, newCard: number })).ok) cards.add({ ...lost, number });
  };
  async function* cashOut() {
    const card = cards.pick();
    const { value } = await call('getPoints', { card: card.number });
    yield 'getPoints';
    await redeem(card, Number(value) || 1);
    yield 'redeem';
    await call('leave', { card: card.number });
    yield 'leave';
  }

  yield* mix(random, {
    enrol: [5, enrol],
    earn: [10, () => onCard('earn', { points: random.int(5, 300) })],
    redeem: [6, () => redeem(cards.pick(), random.int(5, 200))],
    getPoints: [4, () => onCard('getPoints')],
    describe: [4, () => onCard('describe')],
    setTier: [3, () => onCard('setTier', { tier: random.pick(['BRONZE', 'SILVER', 'GOLD']) })],
    block: [2, () => onCard('block')],
    unblock: [3, () => onCard('unblock')],
    replaceCard: [2, replaceCard],
    leave: [1, () => onCard('leave')],
    cashOut: [1, cashOut],
  });
}
