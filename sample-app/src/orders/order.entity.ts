import type { Infer } from 'nestjs-rulebase';
import { Column, Entity, PrimaryGeneratedColumn } from 'typeorm';
import { MONEY } from '../common/money.js';
import type { orderItem, payment } from './order.rules.js';

export interface OrderLine extends Infer<typeof orderItem> {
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
  @Column('simple-json', { nullable: true }) payment?: Infer<typeof payment>;
  @Column(MONEY) total!: string;
}
