import 'reflect-metadata';
import { Exclude, Expose, plainToInstance, Transform } from 'class-transformer';
import { expect, it } from 'vitest';
import { compile, merge, partial, Rules } from '../../lib/index.js';

@Exclude()
class Member {
  @Expose() @Rules('string') name?: string;
  @Rules('string') rank?: string;
  @Expose({ toPlainOnly: true }) @Rules('string') id?: string;
}

class Staff {
  @Transform(() => 'changed', { groups: ['staff'] }) @Rules('string') title?: string;
  @Expose({ groups: ['staff'] }) @Rules('string') pay?: string;
  @Exclude({ toClassOnly: true, toPlainOnly: true }) @Rules('string') pin?: string;
}

const sent = { name: 'Ada', rank: 'a', id: 'b', title: 'Dr', pay: 'c', pin: 'd', more: 'e' };
const read = (type: new () => object, unknown?: 'keep') => compile(type, { unknown }).validateSync(sent).data;

it.each([Member, Staff])('lets into %o what class-transformer lets in', (type) => {
  expect(read(type, 'keep')).toEqual(plainToInstance<object, object>(type, sent));
});

it('keeps the @Exclude() of a class in one that is derived from it, and only for its own properties', () => {
  expect({ ...read(partial(Member), 'keep') }).toEqual({ name: 'Ada' });
  expect({ ...read(merge(Member, Staff)) }).toEqual({ name: 'Ada', title: 'Dr' });
});
