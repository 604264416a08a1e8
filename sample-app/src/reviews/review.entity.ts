import { Column, Entity, ManyToOne, PrimaryGeneratedColumn } from 'typeorm';
import { Product } from '../products/product.entity.js';

@Entity('reviews')
export class Review {
  @PrimaryGeneratedColumn() id!: number;
  @Column() productId!: number;
  @ManyToOne(() => Product) product!: Product;
  @Column() author!: string;
  @Column() rating!: number;
  @Column({ type: Date, nullable: true }) boughtOn?: Date | null;
  @Column('text') comment!: string;
}
