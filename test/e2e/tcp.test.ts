import { ClientProxyFactory, Transport } from '@nestjs/microservices';
import { createServer, type AddressInfo } from 'node:net';
import { testMicroservice } from './microservice.js';

// Nest takes port 0 for no port at all, so a free one is found first.
const port = await new Promise<number>((resolve) => {
  const server = createServer().listen(0, '127.0.0.1', () => {
    const { port } = server.address() as AddressInfo;
    server.close(() => resolve(port));
  });
});

const tcp = { transport: Transport.TCP, options: { host: '127.0.0.1', port } } as const;

testMicroservice(tcp, () => ClientProxyFactory.create(tcp));
