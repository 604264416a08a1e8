import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { MONEY } from '../common/money.js';

@Entity('products')
export class Product {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ unique: true }) sku!: string;
  @Column() name!: string;
  @Column('varchar') category!: 'tea' | 'coffee' | 'kitchen';
  @Column(MONEY) price!: string;
  /** What the shop pays for one. */
  @Column({ ...MONEY, nullable: true }) cost?: string | null;
}
