import { Check, Column, Entity, PrimaryGeneratedColumn } from 'typeorm';

export const ONE_EXPIRY = 'offer_expiry_xor';

/** Expires at a time, or lasts all day. */
@Entity('offers')
@Check(ONE_EXPIRY, '(expires_at IS NULL) = all_day')
export class Offer {
  @PrimaryGeneratedColumn() id!: number;
  @Column() productId!: number;
  @Column() percentOff!: number;
  @Column({ name: 'expires_at', type: Date, nullable: true }) expiresAt?: Date | null;
  @Column({ name: 'all_day' }) allDay!: boolean;
}
