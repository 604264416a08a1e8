import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { MONEY } from '../common/money.js';

export interface OrderLine {
  productId: number;
  quantity: number;
  /** The price when the order was placed. */
  unitPrice: string;
}

@Entity('orders')
export class Order {
  @PrimaryGeneratedColumn() id!: number;
  @Column() email!: string;
  @Column('varchar') delivery!: 'pickup' | 'post';
  @Column('varchar', { nullable: true }) address?: string | null;
  @Column({ type: Date, nullable: true }) wantedOn?: Date | null;
  @Column() giftWrap!: boolean;
  @Column('simple-json') items!: OrderLine[];
  @Column(MONEY) total!: string;
}
