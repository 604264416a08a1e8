import { Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { DataSource } from 'typeorm';
import { hashPassword } from './auth/password.js';
import { Product } from './products/product.entity.js';
import { User } from './users/user.entity.js';

/** Gives a new database an admin and something to sell. */
@Injectable()
export class Seeder implements OnApplicationBootstrap {
  constructor(private readonly dataSource: DataSource) {}

  async onApplicationBootstrap(): Promise<void> {
    if (await this.dataSource.manager.exists(User)) return;
    const passwordHash = await hashPassword(process.env.ADMIN_PASSWORD ?? 'open-sesame');
    await this.dataSource.transaction(async (manager) => {
      await manager.insert(User, { name: 'Admin', email: 'admin@example.com', passwordHash, isAdmin: true });
      await manager.insert(Product, [
        { sku: 'TEA-001', name: 'Jasmine green tea', category: 'tea', price: '6.50' },
        { sku: 'TEA-002', name: 'Smoked black tea', category: 'tea', price: '8.00' },
        { sku: 'COF-001', name: 'Espresso beans', category: 'coffee', price: '12.90' },
        { sku: 'KIT-001', name: 'Cast-iron teapot', category: 'kitchen', price: '39.00' },
      ]);
    });
  }
}
