import { once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';
import { Controller, Inject, Post } from '@nestjs/common';
import { TypeOrmModule } from '@nestjs/typeorm';
import { Check, Column, DataSource, Entity, ManyToOne, JoinColumn, PrimaryColumn } from 'typeorm';
import { describe, expect, it, onTestFinished } from 'vitest';
import {
  type RequestContext,
  Rule,
  RuleBaseModule,
  Validated,
  ValidateRequest,
  ValidatorService,
} from '../../lib/index.js';
import { serve } from './apps.js';
import { engines, isLocal, Sandbox, servers } from './engines.js';

@Entity('rooms')
class Room {
  @PrimaryColumn('int') id!: number;
}

@Entity('bookings')
@Check('booking_nights', 'nights > 0')
class Booking {
  @PrimaryColumn('int') id!: number;
  @Column('int') nights!: number;
  @ManyToOne(() => Room) @JoinColumn({ foreignKeyConstraintName: 'booking_room' }) room!: Room;
  @ManyToOne(() => Room) @JoinColumn({ foreignKeyConstraintName: 'booking_spare' }) spare!: Room;
}

class Book {
  rules() {
    return { id: 'integer', nights: 'integer', room: 'integer', spare: 'integer' };
  }

  async constraints() {
    return {
      booking_nights: { field: 'nights', message: 'Stay a night.' },
      booking_room: { field: 'room', message: 'No such room.' },
    };
  }
}

@Controller()
class Hotel {
  constructor(@Inject(DataSource) private readonly dataSource: DataSource) {}

  @Post('book')
  @ValidateRequest(Book)
  async book(@Validated() booking: Booking) {
    await this.dataSource.manager.save(Booking, booking);
  }

  @Post('look')
  @ValidateRequest({ room: 'exists:rooms,id', unused: 'unique:rooms,id' })
  look() {}
}

/** Stands between the app and the server, so that the server can go away without being stopped. */
async function proxyTo(target: { host: string; port: number }) {
  const sockets = new Set<Socket>();
  let isUp = true;
  const server = createServer((client) => {
    if (!isUp) return void client.destroy();
    const upstream = connect(target.port, target.host);
    for (const socket of [client, upstream]) sockets.add(socket.on('error', () => {}));
    client.pipe(upstream).pipe(client);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const set = (up: boolean) => {
    isUp = up;
    if (!up) for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    set(false);
    server.close();
  });
  return { address: { host: '127.0.0.1', port: (server.address() as AddressInfo).port }, set };
}

describe.each(engines)('a Nest app on %s', (engine) => {
  const box = new Sandbox(engine);
  const archive = new Sandbox(engine);

  async function start(options: object = {}, controller: new (...args: never[]) => object = Hotel) {
    const served = await serve({
      imports: [
        TypeOrmModule.forRoot({ ...box.options, ...options, entities: [Room, Booking], synchronize: true }),
        TypeOrmModule.forRoot({ ...archive.options, name: 'archive', entities: [Room], synchronize: true }),
        RuleBaseModule.forRoot(),
      ],
      controllers: [controller],
    });
    onTestFinished(() => served.app.close());
    const dataSource = served.app.get(DataSource);
    await dataSource.manager.save(Room, { id: 1 });
    return { ...served, dataSource, validator: served.app.get(ValidatorService) };
  }

  it('answers 422 for what a column cannot hold', async () => {
    const { post } = await start();
    expect((await post('/look', { room: 1 })).status).toBe(201);
    for (const room of [2, 'abc', '1abc', '99999999999999', '1\0', { id: 1 }, [1]]) {
      expect(await post('/look', { room })).toMatchObject({
        status: 422,
        body: { errors: { room: [expect.any(String)] } },
      });
    }
  });

  it('makes a field error of a mapped constraint, and lets others through', async () => {
    const { post, dataSource } = await start();
    // TypeORM leaves checks out on MariaDB.
    if (engine === 'mariadb')
      await dataSource.query('ALTER TABLE bookings ADD CONSTRAINT booking_nights CHECK (nights > 0)');
    const book = (changes: object) => post('/book', { id: 1, nights: 1, room: 1, spare: 1, ...changes });
    expect(await book({ nights: 0 })).toEqual({
      status: 422,
      body: { statusCode: 422, message: 'Stay a night.', errors: { nights: ['Stay a night.'] } },
    });
    expect((await book({ room: 9 })).body.errors).toEqual({ room: ['No such room.'] });
    expect((await book({ spare: 9 })).status).toBe(500);
    expect((await book({})).status).toBe(201);
    expect((await book({ room: 9 })).body.errors).toEqual({ room: ['No such room.'] });
  });

  it('finds a named data source', async () => {
    const { app, validator } = await start();
    await app.get<DataSource>('archiveDataSource').manager.save(Room, { id: 5 });
    const rules = { old: 'exists:archive.rooms,id', current: 'exists:rooms,id' };
    expect((await validator.validate({ old: 5, current: 1 }, rules)).valid).toBe(true);
    expect((await validator.validate({ old: 1, current: 5 }, rules)).errors?.issues).toHaveLength(2);
  });

  it('lets a check see its own transaction', async () => {
    const { dataSource, validator } = await start();
    const rules = { '*': 'exists:rooms,id' };
    await dataSource.transaction(async (manager) => {
      await manager.insert(Room, { id: 77 });
      const { errors } = await validator.validate([77, 'abc'], rules, { manager });
      expect(Object.keys(errors!.toJSON())).toEqual(['1']);
      // SQLite has one connection, so there is no outside.
      if (engine !== 'sqlite') expect((await validator.validate([77], rules)).valid).toBe(false);
      await manager.delete(Room, 77);
    });
  });

  it('does not boot with a wrong column', async () => {
    @Controller()
    class Mistaken {
      @Post()
      @ValidateRequest({ room: 'exists:rooms,number' })
      look() {}
    }
    await expect(start({}, Mistaken)).rejects.toThrow(/Mistaken.*"room".*no column "number"/s);
  });

  it('checks names at boot even where a condition needs the request', async () => {
    const controllerFor = (column: string) => {
      class Look {
        rules({ query }: RequestContext) {
          return { room: Rule.exists(Room, column).where('id', query.only) };
        }
      }
      @Controller()
      class Scoped {
        @Post()
        @ValidateRequest(Look)
        look() {}
      }
      return Scoped;
    };
    const { app, post } = await start({}, controllerFor('id'));
    expect((await post('/?only=1', { room: 1 })).status).toBe(201);
    expect((await post('/?only=2', { room: 1 })).status).toBe(422);
    expect((await post('/', { room: 1 })).status).toBe(500);
    await app.close();
    await expect(start({}, controllerFor('number'))).rejects.toThrow(/Look.*no column "number"/s);
  });

  it('answers 5xx while the database is down, and succeeds once it is back', async () => {
    const proxy = engine === 'sqlite' ? undefined : await proxyTo(servers[engine]);
    const { post, dataSource } = await start(proxy?.address);
    expect((await post('/look', { room: 1 })).status).toBe(201);

    if (proxy) proxy.set(false);
    else await dataSource.destroy();
    for (const body of [{ room: 1 }, { room: 2 }, { unused: 1 }, { unused: 2 }]) {
      expect((await post('/look', body)).status).toBe(500);
    }

    if (proxy) proxy.set(true);
    else await (await dataSource.initialize()).manager.save(Room, { id: 1 });
    expect((await post('/look', { room: 1 })).status).toBe(201);
  });
});

it.runIf(isLocal)('does not boot with a database rule and no database', async () => {
  @Controller()
  class Lonely {
    @Post()
    @ValidateRequest({ room: 'exists:rooms,id' })
    look() {}
  }
  const boot = serve({ imports: [RuleBaseModule.forRoot()], controllers: [Lonely] });
  await expect(boot).rejects.toThrow(/Lonely.*"room".*needs a database/s);
});
