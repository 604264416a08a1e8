import { ClientProxyFactory, Transport } from '@nestjs/microservices';
import { testMicroservice } from '../e2e/microservice.js';

const options = { servers: [process.env.NATS_URL ?? 'nats://127.0.0.1:4222'] };

testMicroservice({ transport: Transport.NATS, options }, () =>
  ClientProxyFactory.create({ transport: Transport.NATS, options }),
);
